package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.MAP_VALUE_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.MEMORY_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;

import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.trace.Notation;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Unsigned;
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** Checks that an access stays within a target whose size is known. */
final class RegionBounds {
    private RegionBounds() {}

    /** Checks the access at both ends of the pointer's variable part. */
    static void checkWithin(Access access, int extent, boolean mayBeEmpty) {
        Bounds variable = access.variable();
        long lowest = variable.smin() + access.offset();
        if (variable.smin() < 0 && (variable.smin() == Long.MIN_VALUE || lowest != (int) lowest || lowest < 0)) {
            throw negativeIndex(access);
        }
        checkAt(access, (int) lowest, extent, mayBeEmpty, "min value is outside of the allowed memory range");
        if (!Unsigned.below(variable.umax(), Machine.MAX_OFFSET)) {
            throw Refusal.denied(
                    kind(access),
                    "R%d unbounded memory access, make sure to bounds check any such access\n",
                    access.register());
        }
        checkAt(
                access,
                (int) variable.umax() + access.offset(),
                extent,
                mayBeEmpty,
                "max value is outside of the allowed memory range");
    }

    /** A comparison with the packet's end proved its range from the variable part on, so that needs no check. */
    static void checkPacket(Access access, boolean mayBeEmpty) {
        checkNotNegative(access);
        String complaint = "offset is outside of the packet";
        if (access.pointer().packetRange() < 0) {
            throw Refusal.invalid(PACKET_ACCESS, "R%d %s\n", access.register(), complaint);
        }
        checkAt(access, access.offset(), access.pointer().packetRange(), mayBeEmpty, complaint);
    }

    static void checkNotNegative(Access access) {
        if (access.variable().smin() < 0) {
            throw negativeIndex(access);
        }
    }

    private static Refusal negativeIndex(Access access) {
        return Refusal.denied(
                kind(access),
                "R%d min value is negative, either use unsigned index or do a if (index >=0) check.\n",
                access.register());
    }

    private static void checkAt(Access access, int offset, int extent, boolean mayBeEmpty, String complaint) {
        int size = access.size();
        if (offset >= 0
                && (size > 0 || (size == 0 && mayBeEmpty))
                && (long) offset + size <= Integer.toUnsignedLong(extent)) {
            return;
        }
        Pointer pointer = access.pointer();
        String where = "off=" + offset + " size=" + size;
        String what = switch (pointer.region()) {
            case MAP_KEY -> "map key, key_size=" + extent + " " + where;
            case MAP_VALUE -> "map value, value_size=" + extent + " " + where;
            case PACKET, PACKET_META ->
                "packet, " + where + ", R" + access.register() + "(id=" + pointer.id() + ",off=" + offset + ",r="
                        + extent + ")";
            default -> "memory, mem_size=" + Integer.toUnsignedString(extent) + " " + where;
        };
        throw Refusal.denied(kind(access), "invalid access to %s\nR%d %s\n", what, access.register(), complaint);
    }

    /** A buffer's size is not known until the program is attached, and is checked then. */
    static void checkBuffer(Access access, Notation notation) {
        if (access.offset() < 0) {
            String name = access.pointer().in(Region.TRACEPOINT_BUFFER)
                    ? "tracepoint"
                    : access.pointer().has(READ_ONLY) ? "rdonly" : "rdwr";
            throw Refusal.denied(
                    MEMORY_ACCESS,
                    "R%d invalid %s buffer access: off=%d, size=%d\n",
                    access.register(),
                    name,
                    access.offset(),
                    access.size());
        }
        if (!access.variable().isZero()) {
            throw Refusal.denied(
                    MEMORY_ACCESS,
                    "R%d invalid variable buffer offset: off=%d, var_off=%s\n",
                    access.register(),
                    access.offset(),
                    notation.bits(access.variable().tnum()));
        }
    }

    private static RejectionKind kind(Access access) {
        return switch (access.pointer().region()) {
            case MAP_KEY, MAP_VALUE -> MAP_VALUE_ACCESS;
            case PACKET, PACKET_META -> PACKET_ACCESS;
            default -> MEMORY_ACCESS;
        };
    }
}
