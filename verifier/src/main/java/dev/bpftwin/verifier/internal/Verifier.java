package dev.bpftwin.verifier.internal;

import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Undecided;

/** Checks a program's instructions. */
public final class Verifier {
    private Verifier() {}

    /** Returns what later loads need to know of a program that passes, and throws for any other. */
    public static VerifiedProgram verify(Program program, LogBuffer log) {
        throw new Undecided("the model does not check instructions");
    }
}
