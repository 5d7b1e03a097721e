package dev.bpftwin.suite.grids;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import java.util.ArrayList;
import java.util.List;

/** A program type, with where it attaches. */
record Site(String name, ProgramType type, int attachType, int targetId, int flags) {
    static Site of(ProgramType type) {
        return new Site(type.name(), type, 0, 0, 0);
    }

    static Site of(ProgramType type, AttachType attachType) {
        return new Site(type + "/" + attachType, type, attachType.number(), 0, 0);
    }

    static Site of(ProgramType type, AttachType attachType, Btf btf, int target) {
        return new Site(attachType + "/" + btf.type(target).name(), type, attachType.number(), target, 0);
    }

    Site sleepable() {
        return new Site(name + "/sleepable", type, attachType, targetId, ProgramLoad.SLEEPABLE);
    }

    ProgramLoad.Builder load(List<Instruction> program) {
        return ProgramLoad.builder(type, program)
                .license("GPL")
                .expectedAttachType(attachType)
                .attachBtfId(targetId)
                .flags(flags);
    }

    /** Returns each type, with each attach type that a rule tells apart. A kernel may refuse some. */
    static List<Site> all(Btf btf) {
        List<Site> sites = new ArrayList<>();
        for (ProgramType type : ProgramType.values()) {
            switch (type) {
                case UNSPEC, EXT, TRACING, LSM, STRUCT_OPS -> {}
                case SYSCALL -> sites.add(of(type).sleepable());
                case CGROUP_SOCK_ADDR -> addAttached(sites, type, "CGROUP_(INET.|UDP.|UNIX)_(?!POST)[A-Z]+");
                case CGROUP_SOCK -> addAttached(sites, type, "CGROUP_INET.*(SOCK_.*|POST_BIND)");
                case CGROUP_SKB -> addAttached(sites, type, "CGROUP_INET_.*GRESS");
                case CGROUP_SOCKOPT -> addAttached(sites, type, "CGROUP_.ETSOCKOPT");
                case SK_LOOKUP, NETFILTER -> addAttached(sites, type, type.name());
                case XDP -> addAttached(sites, type, "XDP(_DEVMAP)?");
                default -> sites.add(of(type));
            }
        }
        addAttached(sites, ProgramType.KPROBE, "TRACE_.PROBE_.*");
        sites.add(of(ProgramType.KPROBE).sleepable());
        addHooks(sites, btf);
        for (String member : List.of(
                "tcp_congestion_ops.cong_avoid",
                "tcp_congestion_ops.release",
                "bpf_dummy_ops.test_1",
                "sched_ext_ops.dispatch",
                "Qdisc_ops.enqueue",
                "Qdisc_ops.dequeue",
                "Qdisc_ops.init",
                "hid_bpf_ops.hid_device_event")) {
            String struct = member.substring(0, member.indexOf('.'));
            members(btf, struct).stream()
                    .filter(site -> site.name.equals(member))
                    .forEach(sites::add);
        }
        return sites;
    }

    private static void addAttached(List<Site> sites, ProgramType type, String attachTypes) {
        for (AttachType attachType : AttachType.values()) {
            if (attachType.name().matches(attachTypes)) {
                sites.add(of(type, attachType));
            }
        }
    }

    private static void addHooks(List<Site> sites, Btf btf) {
        ProgramType tracing = ProgramType.TRACING;
        int newTask = btf.find("btf_trace_task_newtask", BtfKind.TYPEDEF).orElseThrow();
        sites.add(of(tracing, AttachType.TRACE_RAW_TP, btf, newTask));
        sites.add(function(tracing, AttachType.TRACE_FENTRY, btf, "vfs_getattr"));
        sites.add(function(tracing, AttachType.TRACE_FEXIT, btf, "tcp_connect"));
        sites.add(function(tracing, AttachType.TRACE_FENTRY, btf, "bpf_sk_storage_free"));
        sites.add(function(tracing, AttachType.MODIFY_RETURN, btf, "security_file_open"));
        sites.add(function(tracing, AttachType.TRACE_ITER, btf, "bpf_iter_task").sleepable());
        sites.add(function(tracing, AttachType.TRACE_ITER, btf, "bpf_iter_tcp"));
        sites.add(function(ProgramType.LSM, AttachType.LSM_MAC, btf, "bpf_lsm_file_open")
                .sleepable());
        sites.add(function(ProgramType.LSM, AttachType.LSM_MAC, btf, "bpf_lsm_task_free"));
        sites.add(function(ProgramType.LSM, AttachType.LSM_CGROUP, btf, "bpf_lsm_socket_post_create"));
        sites.add(function(ProgramType.LSM, AttachType.LSM_CGROUP, btf, "bpf_lsm_inet_csk_clone"));
    }

    static Site function(ProgramType type, AttachType attachType, Btf btf, String name) {
        return of(type, attachType, btf, btf.find(name, BtfKind.FUNC).orElseThrow());
    }

    /** Returns the members of a struct_ops struct; none if the kernel lacks it. */
    static List<Site> members(Btf btf, String struct) {
        List<Site> sites = new ArrayList<>();
        int id = btf.find(struct, BtfKind.STRUCT).orElse(0);
        if (btf.find("bpf_struct_ops_" + struct, BtfKind.STRUCT).isPresent()
                && btf.type(id) instanceof BtfType.Composite ops) {
            for (BtfType.Member member : ops.members()) {
                sites.add(new Site(struct + "." + member.name(), ProgramType.STRUCT_OPS, sites.size(), id, 0));
            }
        }
        return sites;
    }
}
