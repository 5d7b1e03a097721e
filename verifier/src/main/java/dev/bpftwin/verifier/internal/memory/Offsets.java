package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.MISALIGNED;
import static dev.bpftwin.kernel.RejectionKind.POINTER_ARITHMETIC;

import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** Checks on where a pointer points within its target, apart from any access. */
public final class Offsets {
    /** Packet data starts two bytes past a multiple of four, so that the IP header is aligned. */
    private static final int PACKET_START = 2;

    private Offsets() {}

    /** Checks that a pointer is at the start of its target, or if {@code fixedAllowed} a constant way into it. */
    public static void checkUnmoved(Machine machine, int register, Value value, boolean fixedAllowed) {
        int offset = constantPart(value);
        if (offset < 0 || (offset != 0 && !fixedAllowed)) {
            throw Refusal.denied(
                    POINTER_ARITHMETIC,
                    "%s %s ptr R%d off=%d disallowed\n",
                    offset < 0 ? "negative offset" : "dereference of modified",
                    machine.notation.type(value),
                    register,
                    offset);
        }
        if (!value.bounds().isZero()) {
            throw Refusal.denied(
                    POINTER_ARITHMETIC,
                    "variable %s access var_off=%s disallowed\n",
                    machine.notation.type(value),
                    machine.notation.bits(value.bounds().tnum()));
        }
    }

    /** The kernel takes a number's distance from its linked copies for an offset. */
    private static int constantPart(Value value) {
        return value instanceof Scalar scalar ? scalar.link().delta() : value.offset();
    }

    /** The stack is always checked; other memory only if the instruction or the request says so. */
    public static void checkAlignment(Machine machine, Value value, int offset, int size, boolean required) {
        boolean strict = required
                || value.is(Region.STACK)
                || (machine.program.hasFlag(ProgramLoad.STRICT_ALIGNMENT)
                        && !machine.program.hasFlag(ProgramLoad.ANY_ALIGNMENT));
        if (!strict || size == 1 || value.is(Region.ARENA)) {
            return;
        }
        Tnum variable = value.bounds().tnum();
        int start = value.isInPacket() ? PACKET_START : 0;
        if (!variable.plus(Tnum.of(start + constantPart(value) + offset)).isAligned(size)) {
            throw Refusal.denied(
                    MISALIGNED,
                    "misaligned %saccess off %s%s+%d+%d size %d\n",
                    describe(value),
                    start == 0 ? "" : start + "+",
                    machine.notation.bits(variable),
                    constantPart(value),
                    offset,
                    size);
        }
    }

    private static String describe(Value value) {
        if (!(value instanceof Pointer pointer) || !pointer.qualifiers().isEmpty()) {
            return "";
        }
        return switch (pointer.region()) {
            case PACKET, PACKET_META -> "packet ";
            case FLOW_KEYS -> "flow keys ";
            case MAP_KEY -> "key ";
            case MAP_VALUE -> "value ";
            case CONTEXT -> "context ";
            case STACK -> "stack ";
            case SOCKET, SOCK_COMMON, TCP_SOCK, XDP_SOCK -> pointer.region().logName() + " ";
            default -> "";
        };
    }
}
