package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_GENERATION_OF_CHAIN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATOR_IDENTITY_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAY_GOTO_CAN_BE_STUCK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STUCK_LOOPS_COMPARE_FRAMES;

import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.trace.Trace;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import org.jspecify.annotations.Nullable;

/**
 * Compares a path with an unfinished state at the same instruction: an earlier round of a loop that it may be in.
 * Predicts {@code states_maybe_looping} and {@code iter_active_depths_differ} as {@code is_state_visited} uses them.
 */
final class LoopCheck {
    private final Code code;
    private final Profile profile;
    private final Trace trace;
    private final StateEquivalence equivalence;

    LoopCheck(Code code, Trace trace, StateEquivalence equivalence) {
        this.code = code;
        this.trace = trace;
        this.equivalence = equivalence;
        profile = code.program().profile();
    }

    /** Tells whether a loop that is sure to end, of an iterator, a callback or may_goto, has come round to an equivalent state. */
    boolean converges(Path earlier, Path path) {
        State old = earlier.state;
        State now = path.state;
        if (!code.flow().forcesCheckpoint(path.index) || isLaterCallback(old, now)) {
            return false;
        }
        boolean mayGoto = Instructions.isMayGoto(code.listing().at(path.index));
        return (!mayGoto || old.mayGotoDepth() != now.mayGotoDepth() || !profile.has(MAY_GOTO_CAN_BE_STUCK))
                && equivalence.statesEqual(earlier, now, Exactness.inLoop(profile))
                && (mayGoto || code.flow().callsCallback(path.index) || isSameActiveIterator(old, now));
    }

    /** Tells whether any other loop has come round unchanged. */
    boolean isStuck(Path earlier, Path path) {
        State old = earlier.state;
        State now = path.state;
        boolean bounded = code.flow().forcesCheckpoint(path.index)
                && !(Instructions.isMayGoto(code.listing().at(path.index)) && profile.has(MAY_GOTO_CAN_BE_STUCK));
        return !bounded
                && !isLaterCallback(old, now)
                && hasIdenticalRegisters(old, now)
                && equivalence.statesEqual(earlier, now, Exactness.ofStuckLoop(profile))
                && !madeProgress(old, now)
                && !(pointsToOtherFrames(old, now) && profile.has(STUCK_LOOPS_COMPARE_FRAMES));
    }

    Refusal infiniteLoop(Path earlier, Path path) {
        State old = earlier.state;
        State now = path.state;
        throw FlowFault.ENDLESS_LOOP.refusal(
                trace.sourceOf(path.index), path.index, trace.frame(now, now.depth()), trace.frame(old, now.depth()));
    }

    /** A callback that arms itself again is no loop. */
    private boolean isLaterCallback(State old, State now) {
        boolean ofChain = profile.has(ASYNC_GENERATION_OF_CHAIN);
        Frame saved = ofChain ? old.frame(0) : old.top();
        return saved.isAsynchronousCallback()
                && saved.asyncEntryCount != (ofChain ? now.frame(0) : now.top()).asyncEntryCount;
    }

    private boolean isSameActiveIterator(State old, State now) {
        if (!(now.top().register(1) instanceof Pointer pointer) || !pointer.is(Region.STACK)) {
            return false;
        }
        Content.IteratorPart iterator =
                iteratorAt(now.frame(pointer.frame()), Slot.indexOf((int) pointer.constantOffset()));
        Content.IteratorPart before =
                iteratorAt(old.frame(pointer.frame()), Slot.indexOf((int) pointer.constantOffset()));
        return iterator != null
                && !iterator.drained()
                && (!profile.has(ITERATOR_IDENTITY_COMPARED)
                        || (before != null && before.reference() == iterator.reference()));
    }

    private static Content.@Nullable IteratorPart iteratorAt(Frame frame, int slot) {
        return slot >= 0 && slot < frame.slots() && frame.slot(slot).content() instanceof Content.IteratorPart part
                ? part
                : null;
    }

    private static boolean hasIdenticalRegisters(State old, State now) {
        if (old.depth() != now.depth()) {
            return false;
        }
        for (int register = 0; register < Instructions.FRAME_POINTER; register++) {
            if (!RegisterSafety.isIdentical(
                    old.top().register(register), now.top().register(register))) {
                return false;
            }
        }
        return true;
    }

    /** Of two states that are otherwise the same, tells whether a stack pointer of one is in another frame in the other. */
    private static boolean pointsToOtherFrames(State old, State now) {
        for (int depth = 0; depth <= old.depth(); depth++) {
            Frame before = old.frame(depth);
            Frame after = now.frame(depth);
            for (int place = 0; place < Math.min(before.places(), after.places()); place++) {
                if (before.valueAt(place) instanceof Pointer a
                        && after.valueAt(place) instanceof Pointer b
                        && a.in(Region.STACK)
                        && b.in(Region.STACK)
                        && a.frame() != b.frame()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Tells whether something that cannot go on for ever has happened in between. */
    private static boolean madeProgress(State old, State now) {
        for (int depth = 0; depth <= old.depth(); depth++) {
            for (int slot = 0; slot < old.frame(depth).slots(); slot++) {
                Content.IteratorPart before = iteratorAt(old.frame(depth), slot);
                Content.IteratorPart after = iteratorAt(now.frame(depth), slot);
                if (before != null && after != null && !before.drained() && before.depth() != after.depth()) {
                    return true;
                }
            }
        }
        return old.mayGotoDepth() != now.mayGotoDepth() || old.callbackUnrollDepth() != now.callbackUnrollDepth();
    }
}
