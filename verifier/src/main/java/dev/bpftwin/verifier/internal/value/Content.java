package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.TypeRef;

/** What a stack slot holds: a spilled register, or part of an object that only helpers and kfuncs may touch. */
public sealed interface Content permits Value, Content.DynptrHalf, Content.IteratorPart, Content.IrqFlag {
    /** The id of the reference that this holds, or 0. */
    int reference();

    /**
     * One of a dynptr's two slots.
     *
     * @param id what its slices know it by
     */
    record DynptrHalf(DynptrKind kind, boolean first, int id, int reference) implements Content {}

    /**
     * One slot of an open-coded iterator. Only the first has the reference.
     *
     * @param protection {@link Qualifier#RCU}, {@link Qualifier#UNTRUSTED} once that has ended, or 0
     * @param depth how often it has returned an element on this path
     */
    record IteratorPart(TypeRef type, int protection, boolean drained, int depth, int reference) implements Content {
        public IteratorPart advanced() {
            return new IteratorPart(type, protection, false, depth + 1, reference);
        }

        public IteratorPart exhausted() {
            return new IteratorPart(type, protection, true, depth, reference);
        }

        public IteratorPart unprotected() {
            return new IteratorPart(type, Qualifier.UNTRUSTED, drained, depth, reference);
        }
    }

    /** The flags that a kfunc saved when it disabled interrupts. */
    record IrqFlag(boolean byLock, int reference) implements Content {}
}
