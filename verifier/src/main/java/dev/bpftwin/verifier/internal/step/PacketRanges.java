package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;

import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Relation;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Truth;
import dev.bpftwin.verifier.internal.value.Unsigned;

/**
 * What comparing a packet pointer with the end of its area proves. Predicts {@code try_match_pkt_pointers},
 * {@code find_good_pkt_pointers} and {@code is_pkt_ptr_branch_taken}.
 */
final class PacketRanges {

    /** The kernel's {@code MAX_PACKET_OFF}. */
    private static final int MAX_PACKET = 0xffff;

    private final Machine machine;

    PacketRanges(Machine machine) {
        this.machine = machine;
    }

    /** A pointer that an earlier comparison found at or past the end needs no second one. */
    static Truth branchTaken(Relation relation, Pointer left, Pointer right) {
        if (left.is(Region.PACKET_END) == right.is(Region.PACKET_END)) {
            return Truth.SOMETIMES;
        }
        boolean endIsRight = right.is(Region.PACKET_END);
        int range = (endIsRight ? left : right).packetRange();
        Relation toEnd = endIsRight ? relation : relation.mirrored();
        return switch (toEnd) {
            case ABOVE, AT_MOST ->
                range == Target.InPacket.PAST_END ? Truth.of(toEnd == Relation.ABOVE) : Truth.SOMETIMES;
            case AT_LEAST, BELOW -> range < 0 ? Truth.of(toEnd == Relation.AT_LEAST) : Truth.SOMETIMES;
            default -> Truth.SOMETIMES;
        };
    }

    /** Applies that a register stands in a relation to {@code end}. Returns false if that is not the end of its area. */
    boolean learn(State state, int register, Relation relation, Pointer end) {
        Pointer pointer = (Pointer) state.top().register(register);
        // The metadata ends where the packet starts.
        boolean startOfPacket = end.is(Region.PACKET)
                && end.id() == 0
                && end.offset() == 0
                && end.bounds().isZero();
        if (!(pointer.is(Region.PACKET)
                ? end.is(Region.PACKET_END)
                : pointer.is(Region.PACKET_META) && startOfPacket)) {
            return false;
        }
        switch (relation) {
            case AT_MOST, BELOW -> extend(state, pointer, relation == Relation.BELOW);
            case ABOVE, AT_LEAST -> {
                if (pointer.is(Region.PACKET)) {
                    int mark = relation == Relation.ABOVE ? Target.InPacket.PAST_END : Target.InPacket.AT_END;
                    state.top().setRegister(register, pointer.with(new Target.InPacket(mark)));
                }
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void extend(State state, Pointer within, boolean strictly) {
        long variable = within.bounds().umax();
        // A pointer that may have wrapped round proves nothing.
        if (Unsigned.below(MAX_PACKET, variable) || variable + within.offset() > MAX_PACKET) {
            return;
        }
        // With folded offsets a range counts from the packet's start, as if the pointer had its greatest offset.
        int offset = machine.has(FOLDED_OFFSETS) ? (int) variable : within.offset();
        if (offset < (strictly ? 1 : 0)) {
            return;
        }
        int range = offset + (strictly ? 1 : 0);
        state.replacePointers(
                pointer -> pointer.is(within.region()) && pointer.id() == within.id() && pointer.packetRange() < range
                        ? pointer.with(new Target.InPacket(range))
                        : pointer);
    }
}
