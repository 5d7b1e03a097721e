package dev.bpftwin.verifier.internal.state;

import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The frames of a call chain, and what the program holds. */
public final class State {
    private Frame[] frames;

    /** In the order taken. Locks are among them only where references belong to the state. */
    public List<Resource> held = List.of();

    /** The locks that are held, in the order taken. */
    public List<Resource> locks = List.of();

    public boolean inRcuSection;
    public int preemptionDisabled;
    public boolean sleepable;

    /** Only a mispredicted branch gets here. */
    public boolean speculative;

    public int mayGotoDepth;
    public int callbackUnrollDepth;

    public State(Frame first) {
        frames = new Frame[] {first};
    }

    private State(Frame[] frames) {
        this.frames = frames;
    }

    public State copy() {
        Frame[] copies = new Frame[frames.length];
        for (int depth = 0; depth < copies.length; depth++) {
            copies[depth] = frames[depth].copy();
        }
        State copy = new State(copies);
        copy.held = held;
        copy.locks = locks;
        copy.inRcuSection = inRcuSection;
        copy.preemptionDisabled = preemptionDisabled;
        copy.sleepable = sleepable;
        copy.speculative = speculative;
        copy.mayGotoDepth = mayGotoDepth;
        copy.callbackUnrollDepth = callbackUnrollDepth;
        return copy;
    }

    /** The depth of the running frame; 0 in the outermost function. */
    public int depth() {
        return frames.length - 1;
    }

    public Frame top() {
        return frames[frames.length - 1];
    }

    public Frame frame(int depth) {
        return frames[depth];
    }

    public void push(Frame callee) {
        top().heldAtCall = held;
        frames = Arrays.copyOf(frames, frames.length + 1);
        frames[frames.length - 1] = callee;
    }

    public void pop() {
        frames = Arrays.copyOf(frames, frames.length - 1);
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

    /** Tells whether RCU keeps objects alive here, as it does wherever the program cannot sleep. */
    public boolean isRcuProtected() {
        return inRcuSection || holdsLock() || !sleepable;
    }

    /** Replaces each pointer in a register or spilled, in all frames. */
    @SuppressWarnings("ReferenceEquality") // Most pointers come back as they were, and their slots can stay.
    public void replacePointers(Function<Pointer, Value> change) {
        for (Frame frame : frames) {
            for (int place = 0; place < frame.places(); place++) {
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
