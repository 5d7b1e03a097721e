package dev.bpftwin.verifier.internal.value;

import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.TypeRef;

/**
 * What a stack slot holds: a spilled register, or part of an object that only helpers and kfuncs may touch. The kernel
 * keeps all of these in a slot's {@code spilled_ptr}.
 */
public sealed interface Content permits Value, Content.DynptrHalf, Content.IteratorPart, Content.IrqFlag {
    /** The id of the reference that this holds, or 0. */
    int reference();

    /**
     * One of a dynptr's two slots.
     *
     * @param id what its slices know it by
     * @param reference what must be released for it, or where references have parents also what it was made from
     */
    record DynptrHalf(DynptrKind kind, boolean first, int id, int reference) implements Content {}

    /**
     * One slot of an open-coded iterator. Only the first has the reference.
     *
     * @param depth how often it has returned an element on this path
     */
    record IteratorPart(TypeRef type, Protection protection, boolean drained, int depth, int reference)
            implements Content {
        /** What keeps the elements alive. */
        public enum Protection {
            /** The iterator itself. */
            OWN,
            RCU,
            /** An RCU section that has ended, or was never open. */
            LAPSED
        }

        public IteratorPart advanced() {
            return new IteratorPart(type, protection, false, depth + 1, reference);
        }

        public IteratorPart exhausted() {
            return new IteratorPart(type, protection, true, depth, reference);
        }

        public IteratorPart unprotected() {
            return new IteratorPart(type, Protection.LAPSED, drained, depth, reference);
        }
    }

    /** The flags that a kfunc saved when it disabled interrupts. */
    record IrqFlag(boolean byLock, int reference) implements Content {}
}
