package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.verifier.internal.program.SubprogramSummary;

/**
 * The main program or one of its subprograms, and what the checks have found out about it so far. It stands for the
 * kernel's {@code struct bpf_subprog_info}.
 */
public final class Subprogram {
    public final int index;
    public final int start;
    /** One past the last instruction. */
    public final int end;

    public int typeId;
    public String name = "";
    public boolean global;
    /** Its type does not describe what it is passed, and is no longer looked at. */
    public boolean unreliable;

    public boolean tailCalls;
    public boolean hasLdAbs;
    public boolean changesPacket;
    public boolean maySleep;
    public boolean mayThrow;

    public boolean callback;
    public boolean asynchronous;
    public boolean exceptionCallback;
    /** A global function is checked as one that may sleep, as one that may not, or as both. */
    public boolean calledAsSleepable;

    public boolean calledAsAtomic;
    public int stackDepth;

    /** How many arguments it takes on the stack, once its type has been read. */
    public int incomingArguments;

    /** The most that any of its calls takes, and the most that it stores. */
    public int passedArguments;

    public int storedArguments;

    /** How many instructions the walk has processed in it, where the log tells. */
    public int processed;

    public int processedWithCallees;

    Subprogram(int index, int start, int end) {
        this.index = index;
        this.start = start;
        this.end = end;
    }

    boolean hasStackArguments() {
        return incomingArguments + passedArguments > 0;
    }

    public SubprogramSummary summary() {
        return new SubprogramSummary(typeId, global, unreliable, exceptionCallback, changesPacket, maySleep, tailCalls);
    }
}
