package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A load that got as far as the verifier. {@code AttachTargets.resolve} makes a second one that knows its target. It
 * stands for the kernel's {@code struct bpf_prog}.
 *
 * @param ownBtf what {@link #btf} returns, kept because its descriptor may be closed later
 * @param expectedAttachType after the kernel's defaults; once resolved, an extension has its target's
 * @param attachBtf the kernel's or module's BTF that {@link #attachBtfId} is in; null with a target program
 * @param target null until resolved, and for the types of program that have none
 */
public record Program(
        Profile profile,
        ProgramLoad request,
        DescriptorTable descriptors,
        @Nullable LoadedBtf ownBtf,
        int expectedAttachType,
        @Nullable LoadedBtf attachBtf,
        @Nullable VerifiedProgram targetProgram,
        @Nullable AttachTarget target) {
    private static final Set<String> GPL_COMPATIBLE =
            Set.of("GPL", "GPL v2", "GPL and additional rights", "Dual BSD/GPL", "Dual MIT/GPL", "Dual MPL/GPL");

    public ProgramType type() {
        return request.type();
    }

    /** Returns the type whose rules apply: for an extension, its target's, though on most kernels not until resolved. */
    public ProgramType effectiveType() {
        return type() == ProgramType.EXT
                        && targetProgram != null
                        && (target != null || profile.has(Behaviour.EXTENSIONS_TYPED_FROM_START))
                ? targetProgram.program().type()
                : type();
    }

    /** Compares {@link #expectedAttachType}, which for struct_ops is a member's index, as the kernel does. */
    public boolean expects(AttachType attachType) {
        return expectedAttachType == attachType.number();
    }

    /** Tells whether the attach type is one of those that run at a function's entry or exit. */
    public boolean tracesFunctions() {
        return expects(AttachType.TRACE_FENTRY)
                || expects(AttachType.TRACE_FEXIT)
                || expects(AttachType.MODIFY_RETURN)
                || isSession()
                || hasManyTargets();
    }

    /** Tells whether the attach type is for both the entry and the exit of one function. */
    public boolean isSession() {
        return expects(AttachType.TRACE_FSESSION) && profile.has(Behaviour.FUNCTION_SESSIONS);
    }

    /** Tells whether the attach type leaves it to the link to name the functions. */
    public boolean hasManyTargets() {
        return hasManyTargets(profile, expectedAttachType);
    }

    public static boolean hasManyTargets(Profile profile, int attachType) {
        return attachType >= AttachType.TRACE_FENTRY_MULTI.number()
                && attachType <= AttachType.TRACE_FSESSION_MULTI.number()
                && profile.has(Behaviour.TRACING_OF_MANY_FUNCTIONS);
    }

    /** Tells whether the request has any of these flags of {@link ProgramLoad}. */
    public boolean hasFlag(int flag) {
        return (request.flags() & flag) != 0;
    }

    public boolean sleepable() {
        return hasFlag(ProgramLoad.SLEEPABLE);
    }

    public boolean gplCompatible() {
        return GPL_COMPATIBLE.contains(request.license());
    }

    public int attachBtfId() {
        return request.attachBtfId();
    }

    /** Returns the BTF that the request names as the program's own; refuses silently if it is no BTF. */
    public @Nullable LoadedBtf btf() {
        return ownBtf != null
                ? ownBtf
                : request.btf().map(btf -> descriptors.btf(btf.number())).orElse(null);
    }

    /** Returns the name of the attach target, or the empty string. */
    public String attachName() {
        return target == null ? "" : target.name();
    }

    public @Nullable TypeRef attachPrototype() {
        return target == null ? null : target.prototype();
    }

    /** Tells whether the prototype is a tracepoint's, whose first parameter the program does not see. */
    public boolean attachesToTracepoint() {
        return target != null && target.structOps() == null && expects(AttachType.TRACE_RAW_TP);
    }

    public List<ContextArgument> contextArguments() {
        return target == null ? List.of() : target.arguments();
    }

    /** Returns the name of the struct_ops struct that the program implements a member of, or the empty string. */
    public String structOpsName() {
        AttachTarget.StructOpsMember member = target == null ? null : target.structOps();
        return member == null ? "" : member.struct().name();
    }

    public Program attachedTo(AttachTarget resolved, int attachType) {
        return new Program(profile, request, descriptors, ownBtf, attachType, attachBtf, targetProgram, resolved);
    }
}
