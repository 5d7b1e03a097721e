package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Undecided;
import java.util.List;

/** Finds what a program attaches to, and checks that it may. */
public final class AttachTargets {
    private AttachTargets() {}

    /** Returns the program with its target, or throws a refusal whose text is not yet in the log. */
    public static Program resolve(Program program, List<Subprogram> subprograms, LogBuffer log) {
        return switch (program.type()) {
            case TRACING, LSM, EXT, STRUCT_OPS -> throw new Undecided("the model does not resolve attach targets");
            default -> program;
        };
    }
}
