package dev.bpftwin.verifier.internal.call;

import dev.bpftwin.verifier.internal.contract.Argument;
import org.jspecify.annotations.Nullable;

/** Decides whether a register holds the sort of value that an argument takes. */
interface TypeCheck {
    /** Returns the argument as it is to be checked further, or null if nothing is left to check. */
    @Nullable
    Argument admit(Call call, int register);
}
