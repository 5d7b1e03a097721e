package dev.bpftwin.verifier.internal.state;

import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The frames of a call chain, and what the program holds. It is the half of {@code struct bpf_verifier_state} that
 * rules see.
 */
public final class State {
    private final boolean sleepable;
    private Frame[] frames;
    private Frame top;
    private List<Resource> held = List.of();
    private List<Resource> locks = List.of();
    private int rcuSections;
    private int preemptionDisabled;
    private boolean speculative;
    private int mayGotoDepth;
    private int callbackUnrollDepth;

    public State(Frame first, boolean sleepable) {
        this.sleepable = sleepable;
        frames = new Frame[] {first};
        top = first;
    }

    private State(State original) {
        sleepable = original.sleepable;
        frames = new Frame[original.frames.length];
        for (int depth = 0; depth < frames.length; depth++) {
            frames[depth] = new Frame(original.frames[depth]);
        }
        top = frames[frames.length - 1];
        held = original.held;
        locks = original.locks;
        rcuSections = original.rcuSections;
        preemptionDisabled = original.preemptionDisabled;
        speculative = original.speculative;
        mayGotoDepth = original.mayGotoDepth;
        callbackUnrollDepth = original.callbackUnrollDepth;
    }

    public State copy() {
        return new State(this);
    }

    /** The depth of the running frame; 0 in the outermost function. */
    public int depth() {
        return frames.length - 1;
    }

    public Frame top() {
        return top;
    }

    public Frame frame(int depth) {
        return frames[depth];
    }

    public void push(Frame callee) {
        top().heldAtCall = held;
        frames = Arrays.copyOf(frames, frames.length + 1);
        frames[frames.length - 1] = callee;
        top = callee;
    }

    /** Enters a callback that may be called again after it returns. */
    public void pushCallback(Frame callback) {
        top().countCallback();
        callbackUnrollDepth++;
        push(callback);
    }

    /** Where references belong to frames, a subprogram's go to its caller before it returns. */
    public void handHeldToCaller() {
        frames[frames.length - 2].heldAtCall = held;
    }

    /** Leaves the running frame, and if {@code restoresHeld} goes back to what its caller held. */
    public void pop(boolean restoresHeld) {
        frames = Arrays.copyOf(frames, frames.length - 1);
        top = frames[frames.length - 1];
        top.spendStackArguments();
        if (restoresHeld) {
            held = top().heldAtCall;
        }
    }

    /** In the order taken. Later kernels list the locks among them. */
    public List<Resource> held() {
        return held;
    }

    public void acquire(Resource resource) {
        held = plus(held, resource);
    }

    /** Unless they {@code keepOrder}, kernels fill the gap with the last entry, and the log shows that. */
    public void release(Resource resource, boolean keepOrder) {
        List<Resource> rest = new ArrayList<>(held);
        if (!keepOrder) {
            Collections.swap(rest, rest.indexOf(resource), rest.size() - 1);
        }
        held = minus(rest, resource);
    }

    /** In the order taken. */
    public List<Resource> locks() {
        return locks;
    }

    public void lock(Resource lock) {
        locks = plus(locks, lock);
    }

    public void unlock(Resource lock) {
        locks = minus(locks, lock);
    }

    // Copies of a state share these lists, so they are replaced and never changed.

    private static List<Resource> plus(List<Resource> list, Resource more) {
        List<Resource> longer = new ArrayList<>(list);
        longer.add(more);
        return longer;
    }

    private static List<Resource> minus(List<Resource> list, Resource less) {
        List<Resource> shorter = new ArrayList<>(list);
        shorter.remove(less);
        return shorter;
    }

    public boolean sleepable() {
        return sleepable;
    }

    public boolean inRcuSection() {
        return rcuSections > 0;
    }

    /** How many RCU sections are open, one within the other. */
    public int rcuSections() {
        return rcuSections;
    }

    public void openRcuSection() {
        rcuSections++;
    }

    public void closeRcuSection() {
        rcuSections--;
    }

    /** How many times preemption has been disabled, and not enabled again. */
    public int preemptionDisabled() {
        return preemptionDisabled;
    }

    public void disablePreemption() {
        preemptionDisabled++;
    }

    /** Returns false if it was not disabled. */
    public boolean enablePreemption() {
        return preemptionDisabled-- > 0;
    }

    /** Tells whether only a mispredicted branch gets here. */
    public boolean speculative() {
        return speculative;
    }

    public void markSpeculative() {
        speculative = true;
    }

    /** How many times the path has gone on at a may_goto. */
    public int mayGotoDepth() {
        return mayGotoDepth;
    }

    public void countMayGoto() {
        mayGotoDepth++;
    }

    /** How many times the path has entered a callback that may repeat. */
    public int callbackUnrollDepth() {
        return callbackUnrollDepth;
    }

    /** Where references belong to frames, those of one frame. */
    public List<Resource> heldBy(int depth) {
        return depth == depth() ? held : frames[depth].heldAtCall;
    }

    public boolean hasSameCallSites(State other) {
        if (frames.length != other.frames.length) {
            return false;
        }
        for (int depth = 0; depth < frames.length; depth++) {
            if (frames[depth].callSite != other.frames[depth].callSite) {
                return false;
            }
        }
        return true;
    }

    /** The instruction that a frame is at, if the running one is at {@code index}. */
    public int position(int depth, int index) {
        return depth == depth() ? index : frames[depth + 1].callSite;
    }

    public boolean holdsLock() {
        return !locks.isEmpty();
    }

    /** The latest disabling of interrupts that is still in force. */
    public @Nullable Resource activeIrq() {
        for (int i = held.size() - 1; i >= 0; i--) {
            if (held.get(i).kind() == Resource.Kind.IRQ) {
                return held.get(i);
            }
        }
        return null;
    }

    /** Tells whether the program is sleepable, and in no section that forbids sleeping. */
    public boolean maySleep() {
        return sleepable && !inRcuSection() && !holdsLock() && preemptionDisabled == 0 && activeIrq() == null;
    }

    /** Replaces each pointer in a register, spilled or stored as an argument, in all frames. */
    @SuppressWarnings("ReferenceEquality") // Most pointers come back as they were, and their slots can stay.
    public void replacePointers(Function<Pointer, Value> change) {
        for (Frame frame : frames) {
            for (int place = 0; place != Places.NONE; place = frame.placeAfter(place)) {
                if (frame.valueAt(place) instanceof Pointer pointer) {
                    Value changed = change.apply(pointer);
                    if (changed != pointer) {
                        frame.replace(place, changed);
                    }
                }
            }
        }
    }
}
