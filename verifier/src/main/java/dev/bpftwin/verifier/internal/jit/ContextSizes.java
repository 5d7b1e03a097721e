package dev.bpftwin.verifier.internal.jit;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.ProgramType;
import org.jspecify.annotations.Nullable;

/** The accesses to a context that the kernel turns into a single access to a struct of its own, in any config. */
final class ContextSizes {
    /** A pointer is loaded from the first 128 bytes of its struct, or from further on. */
    private static final Sizes NEAR_POINTER = Sizes.of(4);

    private static final Sizes FAR_POINTER = Sizes.of(7);

    private static final int SKB_LEN = 0;
    private static final int SKB_DATA = 76;
    private static final int SKB_DATA_END = 80;
    private static final int XDP_DATA_META = 8;
    private static final int SOCKOPT_RETVAL = 36;

    private ContextSizes() {}

    /** Returns null for any other access. {@code plain} is the size of the instruction as the program has it. */
    static @Nullable Sizes of(ProgramType type, Instruction insn, Sizes plain) {
        if (insn.accessBytes() < Integer.BYTES || insn.mode() != Opcodes.MEM) {
            return null;
        }
        return switch (type) {
            case CGROUP_SOCKOPT -> insn.offset() < SOCKOPT_RETVAL ? plain : null;
            case XDP -> insn.offset() <= XDP_DATA_META ? NEAR_POINTER : null;
            case SOCKET_FILTER, SCHED_CLS, SCHED_ACT, CGROUP_SKB, LWT_IN, LWT_OUT, LWT_XMIT, LWT_SEG6LOCAL ->
                switch (insn.offset()) {
                    case SKB_LEN -> plain;
                    case SKB_DATA -> FAR_POINTER;
                    case SKB_DATA_END -> NEAR_POINTER;
                    default -> null;
                };
            default -> null;
        };
    }
}
