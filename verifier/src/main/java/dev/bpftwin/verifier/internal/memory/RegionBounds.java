package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.MAP_VALUE_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.MEMORY_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BUFFER_START_COUNTS_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;

import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.MemoryFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.Remark;

/**
 * Checks that an access stays within a target whose size is known. Predicts {@code check_mem_region_access},
 * {@code check_packet_access} and {@code check_buffer_access}.
 */
final class RegionBounds {
    private RegionBounds() {}

    /** Checks the access at both ends of the pointer's variable part. */
    static void checkWithin(Machine machine, Access access, int extent, boolean mayBeEmpty) {
        if (machine.trace.steps) {
            machine.trace.checkingBounds(machine.state());
        }
        Bounds variable = access.variable();
        long lowest = variable.smin() + access.offset();
        if (variable.smin() < 0 && (variable.smin() == Long.MIN_VALUE || lowest != (int) lowest || lowest < 0)) {
            throw negativeIndex(access);
        }
        checkAt(access, (int) lowest, extent, mayBeEmpty, Remark.MIN_OUT_OF_RANGE);
        if (!Unsigned.below(variable.umax(), Limits.MAX_OFFSET)) {
            throw MemoryFault.UNBOUNDED.refusal(access.register()).withKind(kind(access));
        }
        checkAt(access, (int) variable.umax() + access.offset(), extent, mayBeEmpty, Remark.MAX_OUT_OF_RANGE);
    }

    /** Where offsets have two parts, a packet's range counts from the variable one on, so that needs no check. */
    static void checkPacket(Machine machine, Access access, boolean mayBeEmpty) {
        boolean folded = machine.has(FOLDED_OFFSETS);
        if (!folded) {
            checkNotNegative(access);
        }
        if (access.pointer().packetRange() < 0) {
            throw MemoryFault.OUTSIDE_PACKET.refusal(access.register());
        }
        if (folded) {
            checkWithin(machine, access, access.pointer().packetRange(), mayBeEmpty);
        } else {
            checkAt(access, access.offset(), access.pointer().packetRange(), mayBeEmpty, MemoryFault.OUTSIDE_PACKET);
        }
    }

    static void checkNotNegative(Access access) {
        if (access.variable().smin() < 0) {
            throw negativeIndex(access);
        }
    }

    private static Refusal negativeIndex(Access access) {
        return MemoryFault.NEGATIVE_INDEX.refusal(access.register()).withKind(kind(access));
    }

    private static void checkAt(Access access, int offset, int extent, boolean mayBeEmpty, Message which) {
        int size = access.size();
        if (offset >= 0
                && (size > 0 || (size == 0 && mayBeEmpty))
                && (long) offset + size <= Integer.toUnsignedLong(extent)) {
            return;
        }
        Pointer pointer = access.pointer();
        Refusal beyond = switch (pointer.region()) {
            case MAP_KEY -> MemoryFault.BEYOND_MAP_KEY.refusal(extent, offset, size);
            case MAP_VALUE -> MemoryFault.BEYOND_MAP_VALUE.refusal(extent, offset, size);
            case PACKET, PACKET_META ->
                MemoryFault.BEYOND_PACKET.refusal(offset, size, access.register(), pointer.id(), extent);
            case CONTEXT -> MemoryFault.BEYOND_CONTEXT.refusal(extent, offset, size);
            default -> MemoryFault.BEYOND_MEMORY.refusal(extent, offset, size);
        };
        throw beyond.then(which, access.register());
    }

    /** A buffer's size is not known until the program is attached, and is checked then. */
    static void checkBuffer(Machine machine, Access access) {
        Bounds variable = access.variable();
        boolean fixed = variable.isZero() || (variable.isConstant() && machine.has(FOLDED_OFFSETS));
        long start = access.offset() + (fixed ? variable.constant() : 0);
        if ((access.offset() < 0 || start < 0)
                && (machine.has(BUFFER_START_COUNTS_POINTER) ? fixed && start < 0 : access.offset() < 0)) {
            Phrase buffer = access.pointer().in(Region.TRACEPOINT_BUFFER)
                    ? Phrase.TRACEPOINT_BUFFER
                    : access.pointer().has(READ_ONLY) ? Phrase.READ_ONLY_BUFFER : Phrase.WRITABLE_BUFFER;
            throw MemoryFault.BEFORE_BUFFER.refusal(
                    access.register(), buffer, access.offset(), access.size(), variable.smin());
        }
        if (!fixed) {
            throw MemoryFault.VARIABLE_BUFFER_OFFSET.refusal(access.register(), access.offset(), variable.tnum());
        }
    }

    private static RejectionKind kind(Access access) {
        return switch (access.pointer().region()) {
            case MAP_KEY, MAP_VALUE -> MAP_VALUE_ACCESS;
            case PACKET, PACKET_META -> PACKET_ACCESS;
            case CONTEXT -> RejectionKind.CONTEXT_ACCESS;
            default -> MEMORY_ACCESS;
        };
    }
}
