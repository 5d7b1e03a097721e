package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.LsmHooks;
import dev.bpftwin.verifier.internal.profile.Departures;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Which helpers a program may call, and on what terms. Predicts {@code get_helper_proto} and
 * {@code bpf_helper_changes_pkt_data}.
 */
public final class Helpers {
    static final Table<Contract> SIGNATURES = new Table<>(HelperSignatures.TEXT, SignatureNotation::parse);
    static final Table<List<String>> OFFERS = Table.ofWords(HelperOffers.TEXT);
    private static final Table<List<String>> FACTS = Table.ofWords("""
            [moves_packet]
            clone_redirect l3_csum_replace l4_csum_replace lwt_push_encap lwt_seg6_action lwt_seg6_adjust_srh
                lwt_seg6_store_bytes msg_pop_data msg_pull_data msg_push_data skb_adjust_room skb_change_head
                skb_change_proto skb_change_tail skb_pull_data skb_store_bytes skb_vlan_pop skb_vlan_push
                store_hdr_opt xdp_adjust_head xdp_adjust_meta xdp_adjust_tail
            tail_call if has:TAIL_CALLS_MOVE_PACKETS

            [safe_at]
            d_path if type:TRACING attach:TRACE_ITER has:D_PATH_IN_ITERATORS_AND_HOOKS
            d_path if target:security_file_permission,security_inode_getattr,security_file_open
            d_path if target:security_path_truncate,vfs_truncate,vfs_fallocate,dentry_open,vfs_getattr,filp_close
            sk_storage_get sk_storage_delete if attach:TRACE_ITER,TRACE_RAW_TP
            sk_storage_get sk_storage_delete if attach:TRACE_FENTRY,TRACE_FEXIT,TRACE_FSESSION
                !target:bpf_sk_storage*
            """);

    private Helpers() {}

    /** Tells whether the kernel knows a number, whether or not any program may call it. */
    public static boolean exists(int id, Profile profile) {
        if (id > Helper.REDIRECT_PEER.number() && !profile.has(arrival(id))) {
            return false;
        }
        return id == Helper.UNSPEC.number() || SIGNATURES.find("all", key(id), profile) != null;
    }

    private static Feature arrival(int id) {
        if (id <= Helper.TASK_PT_REGS.number()) {
            return Feature.HELPERS_TO_TASK_PT_REGS;
        }
        if (id <= Helper.IMA_FILE_HASH.number()) {
            return Feature.HELPERS_TO_IMA_FILE_HASH;
        }
        if (id <= Helper.DYNPTR_DATA.number()) {
            return Feature.HELPERS_TO_DYNPTR_DATA;
        }
        return id < Helper.KTIME_GET_TAI_NS.number() ? Feature.RAW_SYNCOOKIE_HELPERS : Feature.HELPERS_TO_USER_RINGBUF;
    }

    /** Returns a helper's contract, with five arguments, if the program's type offers it to this caller. */
    public static Optional<Contract> find(int id, Program program) {
        if (program.type() == ProgramType.EXT && program.target() == null) {
            // Its helpers are those of its target, once that is resolved.
            return Optional.empty();
        }
        String key = key(id);
        List<String> variant = OFFERS.find(program.effectiveType().name(), key, program);
        Departures departures = program.profile().departures();
        String type = program.effectiveType().name();
        String name = "bpf_".concat(key);
        if (departures.withheld("helper", type, name) != 0) {
            return Optional.empty();
        }
        if (variant == null || variant.contains("none")) {
            departures.confirmLack("helper", type, name);
            return Optional.empty();
        }
        String row = variant.isEmpty() ? key : String.join("/", key, variant.get(0));
        Contract signature = SIGNATURES.find("all", row, program);
        if (signature == null) {
            throw new IllegalStateException("no signature for " + row);
        }
        Set<Trait> traits = signature.traits();
        if (FACTS.find("moves_packet", key, program) != null) {
            traits = EnumSet.of(Trait.CHANGES_PACKET);
            traits.addAll(signature.traits());
        }
        return Optional.of(new Contract(name, signature.arguments(), signature.result(), traits));
    }

    /** Tells whether a helper that {@link #find} gave is safe where the program attaches. */
    public static boolean isAllowed(int id, Program program) {
        return switch (Helper.of(id).orElse(Helper.UNSPEC)) {
            case IMA_INODE_HASH, IMA_FILE_HASH -> LsmHooks.maySleep(program);
            case D_PATH ->
                (LsmHooks.maySleep(program) && program.profile().has(Feature.D_PATH_IN_ITERATORS_AND_HOOKS))
                        || isSafeAtTarget(id, program);
            case SK_STORAGE_GET, SK_STORAGE_DELETE ->
                !List.of("tracing").equals(OFFERS.find(program.effectiveType().name(), key(id), program))
                        || (program.targetProgram() == null && isSafeAtTarget(id, program));
            default -> true;
        };
    }

    /** Tells whether a call makes all pointers into the packet stale. */
    public static boolean changesPacket(int id, Profile profile) {
        return FACTS.find("moves_packet", key(id), profile) != null;
    }

    private static boolean isSafeAtTarget(int id, Program program) {
        return FACTS.find("safe_at", key(id), program) != null;
    }

    /** Returns a helper's name in the tables. */
    static String key(int id) {
        return Helper.of(id).orElse(Helper.UNSPEC).name().toLowerCase(Locale.ROOT);
    }
}
