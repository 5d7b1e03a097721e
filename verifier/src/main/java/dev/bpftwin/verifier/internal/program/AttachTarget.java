package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a tracing, LSM, extension or struct_ops program attaches to. It stands for the kernel's
 * {@code struct bpf_attach_target_info}.
 *
 * @param name the function, the tracepoint without its prefix, or the struct_ops member
 * @param prototype its FUNC_PROTO; null for a subprogram whose type the verifier found unreliable
 * @param subprogram the index within {@link Program#targetProgram}, or -1
 */
public record AttachTarget(
        String name,
        @Nullable TypeRef prototype,
        int subprogram,
        List<ContextArgument> arguments,
        @Nullable StructOpsMember structOps) {
    /**
     * The member of a struct_ops struct that a program implements.
     *
     * @param offset in bytes
     * @param privateStack whether the subsystem asks for a private stack
     */
    public record StructOpsMember(TypeRef struct, int index, int offset, boolean privateStack) {}
}
