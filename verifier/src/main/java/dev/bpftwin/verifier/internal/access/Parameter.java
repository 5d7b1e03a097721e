package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.TypeRef;

/**
 * What a function of the program takes in one register. It stands for the kernel's {@code struct bpf_subprog_arg_info}.
 */
public sealed interface Parameter {
    /** A number. */
    record Scalar() implements Parameter {}

    /** The program's context. */
    record Context() implements Parameter {}

    /** A dynptr that the function may use and not change. */
    record Dynptr() implements Parameter {}

    /** An address in an arena. */
    record Arena() implements Parameter {}

    /** Memory of a size. */
    record Memory(int size, Qualifiers qualifiers) implements Parameter {}

    /** An object of a kernel type. */
    record KernelObject(TypeRef type, Qualifiers qualifiers) implements Parameter {}
}
