package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.loader.internal.model.Function;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Tells a packet program's type by what it does, where no BTF names its context. Other programs give no such sign. */
final class ContextUse implements RegisterScan.Observer {
    /** The offsets of {@code data} and {@code data_end} in {@code struct xdp_md}, and its size. */
    private static final Set<Integer> XDP_PACKET = Set.of(0, 4);

    private static final int XDP_BYTES = 24;
    /** In {@code struct __sk_buff}, the offsets of {@code len} and {@code data_end}. */
    private static final int SKB_LENGTH = 0;

    private static final int SKB_DATA_END = 80;

    private final Set<Integer> words = new HashSet<>();
    private boolean readsLongs;
    private boolean callsForSkb;
    private boolean callsForXdp;

    static Optional<String> section(Function program) {
        ContextUse use = new ContextUse();
        RegisterScan.run(program, use);
        if (use.callsForXdp) {
            return Optional.of("xdp");
        }
        if (use.callsForSkb
                || use.readsSkbFields()
                || program.instructions().stream().anyMatch(ContextUse::isPacketLoad)) {
            return Optional.of("tc");
        }
        return use.words.containsAll(XDP_PACKET) ? Optional.of("xdp") : Optional.empty();
    }

    /** Tracing programs read whole registers and pointers, and XDP has no use for the start of a packet alone. */
    private boolean readsSkbFields() {
        return !readsLongs
                && (words.equals(Set.of(SKB_LENGTH))
                        || words.stream().anyMatch(offset -> offset >= XDP_BYTES && offset <= SKB_DATA_END));
    }

    private static boolean isPacketLoad(Instruction insn) {
        return insn.instructionClass() == Opcodes.LD && (insn.mode() == Opcodes.ABS || insn.mode() == Opcodes.IND);
    }

    @Override
    public void access(RegisterScan.Origin pointer, int offset, int bytes) {
        if (pointer.equals(RegisterScan.Origin.CONTEXT) && bytes == Integer.BYTES) {
            words.add(offset);
        }
        readsLongs |= pointer.equals(RegisterScan.Origin.CONTEXT) && bytes == Long.BYTES;
    }

    @Override
    public void call(Helper helper, RegisterScan.Origin first, RegisterScan.Origin second) {
        switch (helper) {
            case XDP_ADJUST_HEAD,
                    XDP_ADJUST_META,
                    XDP_ADJUST_TAIL,
                    XDP_GET_BUFF_LEN,
                    XDP_LOAD_BYTES,
                    XDP_STORE_BYTES,
                    REDIRECT_MAP -> callsForXdp = true;
            case SKB_STORE_BYTES,
                    SKB_LOAD_BYTES,
                    SKB_LOAD_BYTES_RELATIVE,
                    SKB_PULL_DATA,
                    SKB_VLAN_PUSH,
                    SKB_VLAN_POP,
                    SKB_GET_TUNNEL_KEY,
                    SKB_SET_TUNNEL_KEY,
                    SKB_GET_TUNNEL_OPT,
                    SKB_SET_TUNNEL_OPT,
                    SKB_CHANGE_PROTO,
                    SKB_CHANGE_TYPE,
                    SKB_CHANGE_TAIL,
                    SKB_CHANGE_HEAD,
                    SKB_ADJUST_ROOM,
                    SKB_UNDER_CGROUP,
                    L3_CSUM_REPLACE,
                    L4_CSUM_REPLACE,
                    CSUM_UPDATE,
                    CSUM_LEVEL,
                    CLONE_REDIRECT,
                    REDIRECT_NEIGH,
                    REDIRECT_PEER,
                    GET_CGROUP_CLASSID,
                    GET_ROUTE_REALM,
                    GET_HASH_RECALC,
                    SET_HASH,
                    SET_HASH_INVALID -> callsForSkb = true;
            default -> {}
        }
    }
}
