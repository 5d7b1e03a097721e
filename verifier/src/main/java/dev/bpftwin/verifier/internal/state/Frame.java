package dev.bpftwin.verifier.internal.state;

import dev.bpftwin.verifier.internal.code.CallbackKind;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The registers and stack of one call. A <em>place</em> is a register or a slot: registers keep their numbers, and the
 * slots follow.
 */
public final class Frame {
    public static final int NO_CALLER = -1;
    public static final int FIRST_SLOT = Instructions.REGISTERS;

    private static final Slot[] NO_SLOTS = {};

    public final int depth;
    public final int subprogram;
    public final int callSite;
    public final Value[] registers;
    public Slot[] stack = NO_SLOTS;

    /** How it was called, if not by a call instruction. */
    public @Nullable CallbackKind callback;

    /** How many asynchronous callbacks have led to this one. */
    public int asyncEntryCount;

    /** How often the call that it is at has called back so far. */
    public int callbackDepth;

    /** Where references belong to frames: what this one held when it made the call that is under way. */
    public List<Resource> heldAtCall = List.of();

    public Notes notes = Notes.NONE;

    /** What an analysis of liveness keeps with each frame. */
    public interface Notes {
        Notes NONE = new Notes() {};

        default Notes copy() {
            return this;
        }

        /** What the log shows behind the name of a place. */
        default String suffix(int place) {
            return "";
        }
    }

    public Frame(int depth, int subprogram, int callSite) {
        this(depth, subprogram, callSite, new Value[Instructions.REGISTERS]);
        Arrays.fill(registers, NotInit.NOT_INIT);
        registers[Instructions.FRAME_POINTER] = Pointer.to(Region.STACK, new Target.InFrame(depth));
    }

    private Frame(int depth, int subprogram, int callSite, Value[] registers) {
        this.depth = depth;
        this.subprogram = subprogram;
        this.callSite = callSite;
        this.registers = registers;
    }

    Frame copy() {
        Frame copy = new Frame(depth, subprogram, callSite, registers.clone());
        copy.stack = stack.length == 0 ? stack : stack.clone();
        copy.callback = callback;
        copy.asyncEntryCount = asyncEntryCount;
        copy.callbackDepth = callbackDepth;
        copy.heldAtCall = heldAtCall;
        copy.notes = notes.copy();
        return copy;
    }

    public boolean isSynchronousCallback() {
        return callback != null && !callback.isAsynchronous();
    }

    public boolean isAsynchronousCallback() {
        return callback != null && callback.isAsynchronous();
    }

    public void growTo(int slots) {
        int had = stack.length;
        if (slots > had) {
            stack = Arrays.copyOf(stack, slots);
            Arrays.fill(stack, had, slots, Slot.EMPTY);
        }
    }

    public int places() {
        return FIRST_SLOT + stack.length;
    }

    /** Returns a register, or what is spilled in a slot; {@link NotInit} if nothing is. */
    public Value valueAt(int place) {
        if (place < FIRST_SLOT) {
            return registers[place];
        }
        Value spilled = stack[place - FIRST_SLOT].spilled();
        return spilled == null ? NotInit.NOT_INIT : spilled;
    }

    public void replace(int place, Value value) {
        if (place < FIRST_SLOT) {
            registers[place] = value;
        } else {
            stack[place - FIRST_SLOT] = stack[place - FIRST_SLOT].with(value);
        }
    }

    /** Forgets what a place holds. */
    public void clear(int place) {
        if (place < FIRST_SLOT) {
            registers[place] = NotInit.NOT_INIT;
        } else {
            stack[place - FIRST_SLOT] = Slot.EMPTY;
        }
    }

    /** A place's name in the log, such as r3 or fp-16. */
    public static String nameOf(int place) {
        return place < FIRST_SLOT ? "r" + place : "fp" + Slot.offsetOf(place - FIRST_SLOT);
    }
}
