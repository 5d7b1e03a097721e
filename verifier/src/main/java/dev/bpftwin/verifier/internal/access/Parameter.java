package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.type.TypeRef;

/** What a function of the program takes in one register. */
public sealed interface Parameter {
    /** A number. */
    record Scalar() implements Parameter {}

    /** The program's context. */
    record Context() implements Parameter {}

    /** A dynptr that the function may use and not change. */
    record Dynptr() implements Parameter {}

    /** An address in an arena. */
    record Arena() implements Parameter {}

    /** Memory of a size, with bits of {@link dev.bpftwin.verifier.internal.type.Qualifier}. */
    record Memory(int size, int qualifiers) implements Parameter {}

    /** An object of a kernel type, with bits of {@link dev.bpftwin.verifier.internal.type.Qualifier}. */
    record KernelObject(TypeRef type, int qualifiers) implements Parameter {}
}
