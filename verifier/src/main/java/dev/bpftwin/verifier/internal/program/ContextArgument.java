package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import org.jspecify.annotations.Nullable;

/**
 * What an iterator or a struct_ops member says of one of its arguments, beyond the prototype. It stands for the
 * kernel's {@code struct bpf_ctx_arg_aux}.
 *
 * @param offset the argument's place in the context, in bytes
 * @param region {@link Region#BTF_ID}, {@link Region#BUFFER} or {@link Region#ARENA}
 * @param type an object's struct; null for the other regions
 * @param referenced whether the program gets a reference that it must release
 */
public record ContextArgument(
        int offset,
        Region region,
        Qualifiers qualifiers,
        @Nullable TypeRef type,
        boolean referenced) {}
