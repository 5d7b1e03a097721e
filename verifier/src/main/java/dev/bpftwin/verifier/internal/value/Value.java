package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;

import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;

/**
 * What a register holds. The questions that rules ask of pointers have an answer for every value. It stands for the
 * kernel's {@code struct bpf_reg_state}.
 */
public sealed interface Value extends Content permits NotInit, Scalar, Pointer {
    /** A number's value, or the variable part of a pointer's offset: all of it, where offsets are folded. */
    Bounds bounds();

    /** The constant part of a pointer's offset. It is 0 in kernels that fold it into the variable part. */
    default int offset() {
        return 0;
    }

    default Qualifiers qualifiers() {
        return Qualifiers.NONE;
    }

    @Override
    default int reference() {
        return 0;
    }

    /** Tells whether this points into a region, whatever its qualifiers. */
    default boolean in(Region region) {
        return false;
    }

    /** Tells whether this points into a region, and has no qualifier. */
    default boolean is(Region region) {
        return in(region) && qualifiers().isEmpty();
    }

    /** Tells whether this points into a region, and has just these qualifiers. */
    default boolean is(Region region, Qualifiers exactly) {
        return in(region) && qualifiers().equals(exactly);
    }

    default boolean has(Qualifier qualifier) {
        return qualifiers().has(qualifier);
    }

    /** Tells whether this is the number 0. */
    default boolean isNull() {
        return false;
    }

    default boolean isInPacket() {
        return in(Region.PACKET) || in(Region.PACKET_META);
    }

    default boolean isPacketOrEnd() {
        return isInPacket() || is(Region.PACKET_END);
    }

    default boolean isSocket() {
        return is(Region.SOCKET) || is(Region.SOCK_COMMON) || is(Region.TCP_SOCK) || is(Region.XDP_SOCK);
    }

    /** Tells whether this points to an object that the program allocated. */
    default boolean isAllocated() {
        return in(Region.BTF_ID) && has(ALLOCATED);
    }

    /** Tells whether this points to an object that the program allocated, and has no other qualifier. */
    default boolean isPlainAllocation() {
        return isAllocated() && qualifiers().isAtMost(ALLOCATED);
    }

    default boolean isNonOwning() {
        return isAllocated() && has(NON_OWNING);
    }
}
