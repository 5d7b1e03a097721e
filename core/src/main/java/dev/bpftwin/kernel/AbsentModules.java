package dev.bpftwin.kernel;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Tells a name that a kernel lacks from one that is in a module which is not loaded. A {@link ModuleCatalog} knows.
 * Without one, the config and the kernel's habit of starting a module's names alike have to do.
 */
public final class AbsentModules {
    /** The modules of the kernel's tree that offer kfuncs or struct_ops: each one's name, option and prefixes. */
    private static final String OFFERING = """
            nf_nat NF_NAT bpf_ct_set_nat_info
            nf_conntrack NF_CONNTRACK bpf_ct_ bpf_xdp_ct_ bpf_skb_ct_
            nf_flow_table NF_FLOW_TABLE bpf_xdp_flow_lookup
            xfrm_interface XFRM_INTERFACE bpf_skb_get_xfrm_info bpf_skb_set_xfrm_info
            fou NET_FOU bpf_skb_get_fou_encap bpf_skb_set_fou_encap
            tcp_bbr TCP_CONG_BBR bbr_
            tcp_dctcp TCP_CONG_DCTCP dctcp_
            tcp_cubic TCP_CONG_CUBIC cubictcp_
            smc SMC smc_hs_ctrl
            """;

    /** Modules that are often traced, and whose names do not start as their options do. */
    private static final String TRACED = """
            nf_conntrack NF_CONNTRACK nf_ct_ nf_confirm
            nf_conntrack_netlink NF_CT_NETLINK ctnetlink_
            nf_tables NF_TABLES nft_
            ip_tables IP_NF_IPTABLES ipt_
            ip6_tables IP6_NF_IPTABLES ip6t_
            x_tables NETFILTER_XTABLES xt_
            bridge BRIDGE br_
            openvswitch OPENVSWITCH ovs_
            wireguard WIREGUARD wg_
            bonding BONDING bond_
            overlay OVERLAY_FS ovl_
            nfsv4 NFS_V4 nfs4_
            sunrpc SUNRPC rpc_ svc_ xprt_
            nvme_core NVME_CORE nvme_
            scsi_mod SCSI scsi_
            dm_mod BLK_DEV_DM dm_
            loop BLK_DEV_LOOP loop_ lo_
            kvm_intel KVM_INTEL vmx_
            kvm_amd KVM_AMD svm_
            """;

    private AbsentModules() {}

    /** Tells whether a kernel may have modules at all, or with {@code typed}, modules that have BTF. */
    public static boolean arePossible(KernelFacts facts, boolean typed) {
        return isSet(facts, typed ? "DEBUG_INFO_BTF_MODULES" : "MODULES", "y");
    }

    /** Tells whether every module's names are known, so that a name which none has is not in the kernel. */
    public static boolean areListed(KernelFacts facts) {
        return !listed(facts).isEmpty();
    }

    /** Tells whether a module that an object names may exist, although it is not loaded. */
    public static boolean mayExist(KernelFacts facts, String module) {
        return !module.equals("vmlinux")
                && !isLoaded(facts, module)
                && !listed(facts).contains(module);
    }

    /** Returns the module that is known to offer a kfunc or a struct_ops type, if it is neither loaded nor at hand. */
    public static Optional<String> offering(KernelFacts facts, String name) {
        return lookUp(OFFERING, facts, name).filter(module -> mayExist(facts, module));
    }

    /** Returns the module that a function, variable or tracepoint seems to be in, if that is not at hand. */
    public static Optional<String> likelyHome(KernelFacts facts, String name) {
        String plain = name.replaceFirst("^_+", "");
        return lookUp(OFFERING + TRACED, facts, plain)
                .or(() -> areListed(facts) ? Optional.empty() : namedAsAnOption(facts, plain))
                .filter(module -> mayExist(facts, module));
    }

    private static Optional<String> lookUp(String table, KernelFacts facts, String name) {
        return table.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .filter(row -> row.stream().skip(2).anyMatch(name::startsWith))
                .findFirst()
                .filter(row -> isSet(facts, row.get(1), "m"))
                .map(row -> row.get(0));
    }

    /** Finds {@code xfs} for {@code xfs_file_open}, by {@code CONFIG_XFS_FS=m}. */
    private static Optional<String> namedAsAnOption(KernelFacts facts, String name) {
        for (int end = name.lastIndexOf('_');
                end > 0 && facts.config().isPresent();
                end = name.lastIndexOf('_', end - 1)) {
            String option = name.substring(0, end).toUpperCase(Locale.ROOT);
            if (isSet(facts, option, "m") || isSet(facts, option + "_FS", "m")) {
                return Optional.of(name.substring(0, end));
            }
        }
        return Optional.empty();
    }

    /** Without a config, it may be. */
    private static boolean isSet(KernelFacts facts, String option, String value) {
        return facts.config()
                .map(config -> config.value("CONFIG_" + option).orElse("").equals(value))
                .orElse(true);
    }

    private static boolean isLoaded(KernelFacts facts, String module) {
        return facts.modules().stream().anyMatch(loaded -> loaded.name().equals(module));
    }

    private static Set<String> listed(KernelFacts facts) {
        return facts.moduleCatalog().map(ModuleCatalog::names).orElse(Set.of());
    }
}
