package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;

import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.MemoryFault;
import dev.bpftwin.verifier.internal.wording.Phrase;

/**
 * Checks on where a pointer points within its target, apart from any access. Predicts {@code check_ptr_off_reg} and
 * {@code check_ptr_alignment}.
 */
public final class Offsets {
    /** Packet data starts two bytes past a multiple of four, so that the IP header is aligned. */
    private static final int PACKET_START = 2;

    private Offsets() {}

    /** Checks that a pointer is at the start of its target, or if {@code fixedAllowed} a constant way into it. */
    public static void checkUnmoved(Machine machine, int register, Value value, boolean fixedAllowed) {
        Bounds variable = value.bounds();
        if (variable.isZero() && constantPart(value) == 0) {
            return;
        }
        if (machine.has(FOLDED_OFFSETS)) {
            checkNotVariable(value, variable.isConstant());
            checkConstant(register, value, variable.constant(), fixedAllowed);
        } else {
            checkConstant(register, value, constantPart(value), fixedAllowed);
            checkNotVariable(value, variable.isZero());
        }
    }

    private static void checkConstant(int register, Value value, long offset, boolean fixedAllowed) {
        if (offset < 0 || (offset != 0 && !fixedAllowed)) {
            Fault fault = offset < 0 ? MemoryFault.NEGATIVE_OFFSET : MemoryFault.MODIFIED_POINTER;
            throw fault.refusal(value, register, offset);
        }
    }

    private static void checkNotVariable(Value value, boolean fixed) {
        if (!fixed) {
            throw MemoryFault.VARIABLE_OFFSET.refusal(value, value.bounds().tnum());
        }
    }

    /** The kernel takes a number's distance from its linked copies for an offset. */
    private static int constantPart(Value value) {
        return value instanceof Scalar scalar ? scalar.link().delta() : value.offset();
    }

    /** The stack and jump tables are always checked; other memory only if the instruction or the request says so. */
    public static void checkAlignment(Machine machine, Value value, int offset, int size, boolean required) {
        boolean strict = required
                || value.is(Region.STACK)
                || JumpTableAccess.isInTable(value)
                || (machine.program.hasFlag(ProgramLoad.STRICT_ALIGNMENT)
                        && !machine.program.hasFlag(ProgramLoad.ANY_ALIGNMENT));
        if (!strict || size == 1 || value.is(Region.ARENA)) {
            return;
        }
        Tnum variable = value.bounds().tnum();
        int start = value.isInPacket() ? PACKET_START : 0;
        int fixed = value instanceof Scalar && machine.has(FOLDED_OFFSETS) ? 0 : constantPart(value);
        if (!variable.plus(Tnum.of(start + fixed + offset)).isAligned(size)) {
            throw MemoryFault.MISALIGNED_ACCESS.refusal(
                    describe(value), start == 0 ? Phrase.NOTHING : Phrase.PACKET_START, variable, fixed, offset, size);
        }
    }

    private static Phrase describe(Value value) {
        if (!(value instanceof Pointer pointer) || !pointer.qualifiers().isEmpty()) {
            return Phrase.NOTHING;
        }
        return switch (pointer.region()) {
            case PACKET, PACKET_META -> Phrase.OF_PACKET;
            case FLOW_KEYS -> Phrase.OF_FLOW_KEYS;
            case MAP_KEY -> Phrase.OF_MAP_KEY;
            case MAP_VALUE -> Phrase.OF_MAP_VALUE;
            case CONTEXT -> Phrase.OF_CONTEXT;
            case STACK -> Phrase.OF_STACK;
            case SOCKET -> Phrase.OF_SOCKET;
            case SOCK_COMMON -> Phrase.OF_SOCK_COMMON;
            case TCP_SOCK -> Phrase.OF_TCP_SOCK;
            case XDP_SOCK -> Phrase.OF_XDP_SOCK;
            default -> Phrase.NOTHING;
        };
    }
}
