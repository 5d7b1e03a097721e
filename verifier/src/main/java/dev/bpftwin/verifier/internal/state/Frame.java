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
 * slots follow. It stands for the kernel's {@code struct bpf_func_state}.
 */
public final class Frame {

    public static final int FIRST_SLOT = Instructions.REGISTERS;

    private static final int NO_CALLER = -1;
    private static final Slot[] NO_SLOTS = {};

    public final int depth;
    public final int subprogram;
    public final int callSite;

    /** How it was called, if not by a call instruction. */
    public final @Nullable CallbackKind callback;

    /** How many asynchronous callbacks have led to this one. */
    public final int asyncEntryCount;

    /** Where references belong to frames: what this one held when it made the call that is under way. */
    List<Resource> heldAtCall = List.of();

    private final Value[] registers;
    private Slot[] stack = NO_SLOTS;
    private StackArguments arguments = StackArguments.NONE;
    private int callbackDepth;
    private Notes notes = Notes.NONE;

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

    public Frame(int depth, int subprogram, int callSite, @Nullable CallbackKind callback) {
        this(depth, subprogram, callSite, callback, 0);
    }

    private Frame(int depth, int subprogram, int callSite, @Nullable CallbackKind callback, int asyncEntryCount) {
        this.depth = depth;
        this.subprogram = subprogram;
        this.callSite = callSite;
        this.callback = callback;
        this.asyncEntryCount = asyncEntryCount;
        registers = new Value[Instructions.REGISTERS];
        Arrays.fill(registers, NotInit.NOT_INIT);
        registers[Instructions.FRAME_POINTER] = Pointer.to(Region.STACK, new Target.InFrame(depth));
    }

    Frame(Frame original) {
        depth = original.depth;
        subprogram = original.subprogram;
        callSite = original.callSite;
        callback = original.callback;
        asyncEntryCount = original.asyncEntryCount;
        heldAtCall = original.heldAtCall;
        registers = original.registers.clone();
        stack = original.stack.length == 0 ? NO_SLOTS : original.stack.clone();
        callbackDepth = original.callbackDepth;
        arguments = original.arguments;
        notes = original.notes.copy();
    }

    /** The frame of the main program, or of a global subprogram that is checked on its own. */
    public static Frame outermost(int subprogram) {
        return new Frame(0, subprogram, NO_CALLER, null);
    }

    public static Frame ofAsyncCallback(int subprogram, CallbackKind kind, int asyncEntryCount) {
        return new Frame(0, subprogram, NO_CALLER, kind, asyncEntryCount);
    }

    public Value register(int register) {
        return registers[register];
    }

    public void setRegister(int register, Value value) {
        registers[register] = value;
    }

    public void clearCallerSaved() {
        Arrays.fill(registers, 0, Instructions.LAST_ARGUMENT + 1, NotInit.NOT_INIT);
    }

    public StackArguments stackArguments() {
        return arguments;
    }

    public void setStackArguments(StackArguments others) {
        arguments = others;
    }

    /** A call has returned, and has used up what was stored for it. */
    public void spendStackArguments() {
        arguments = arguments.spent();
    }

    /** How many slots of stack the frame has reached. */
    public int slots() {
        return stack.length;
    }

    public Slot slot(int index) {
        return stack[index];
    }

    public void setSlot(int index, Slot slot) {
        stack[index] = slot;
    }

    /** How often the call that it is at has called back so far. */
    public int callbackDepth() {
        return callbackDepth;
    }

    void countCallback() {
        callbackDepth++;
    }

    /** The call that it is at has called back for the last time. */
    public void endCallbacks() {
        callbackDepth = 0;
    }

    public Notes notes() {
        return notes;
    }

    public void attach(Notes others) {
        notes = others;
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

    /** Returns the place after another, where the stack arguments count too; {@link Places#NONE} after the last. */
    public int placeAfter(int place) {
        int next = place + 1 == places() ? StackArguments.FIRST : place + 1;
        return next < arguments.end() ? next : Places.NONE;
    }

    /** Returns a register, a stack argument, or what is spilled in a slot; {@link NotInit} if nothing is. */
    public Value valueAt(int place) {
        if (place < FIRST_SLOT) {
            return registers[place];
        }
        if (place >= StackArguments.FIRST) {
            return arguments.at(place);
        }
        Value spilled = stack[place - FIRST_SLOT].spilled();
        return spilled == null ? NotInit.NOT_INIT : spilled;
    }

    public void replace(int place, Value value) {
        if (place < FIRST_SLOT) {
            registers[place] = value;
        } else if (place >= StackArguments.FIRST) {
            arguments = arguments.with(place, value);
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
