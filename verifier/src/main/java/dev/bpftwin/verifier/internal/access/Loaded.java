package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import org.jspecify.annotations.Nullable;

/** What a permitted read gives. */
public sealed interface Loaded {
    Loaded SCALAR = new Scalar();

    /** Any number. */
    record Scalar() implements Loaded {}

    /** What the earlier programs on an LSM hook returned: a signed 32-bit number in a range. */
    record HookResult(int min, int max) implements Loaded {}

    /**
     * A pointer; one to {@link Region#MEMORY} has no size.
     *
     * @param type the struct of a {@link Region#BTF_ID}
     * @param referenced whether it is the reference that a struct_ops program gets in this argument
     */
    record Pointer(
            Region region, Qualifiers qualifiers, @Nullable TypeRef type, boolean referenced) implements Loaded {
        static Pointer to(Region region, Qualifier... qualifiers) {
            return new Pointer(region, Qualifiers.of(qualifiers), null, false);
        }

        static Pointer to(TypeRef type, Qualifiers qualifiers) {
            return new Pointer(Region.BTF_ID, qualifiers, type, false);
        }
    }
}
