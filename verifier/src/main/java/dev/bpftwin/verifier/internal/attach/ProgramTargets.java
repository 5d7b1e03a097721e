package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.AttachFault;
import dev.bpftwin.verifier.internal.wording.ExtensionFault;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which functions of another program may be traced or replaced. Predicts {@code bpf_check_attach_target} where the
 * target is a program.
 */
final class ProgramTargets {
    private ProgramTargets() {}

    /** Returns the BTF that a loaded program holds on to, which it does only if it has function or line info. */
    static @Nullable LoadedBtf types(Program program) {
        return program.request().functions().isEmpty()
                        && program.request().lines().isEmpty()
                ? null
                : program.btf();
    }

    /** Returns the index of the subprogram of {@code host} that {@code function} describes. */
    static int find(Program program, List<SubprogramSummary> own, VerifiedProgram host, TypeRef function) {
        List<SubprogramSummary> candidates = host.subprograms();
        int index = IntStream.range(0, candidates.size())
                .filter(i -> candidates.get(i).typeId() == function.id())
                .findFirst()
                .orElseThrow(() -> AttachFault.NO_SUCH_SUBPROGRAM.refusal(function.name()));
        if (index == 0 && AttachTargets.takesArena(host.program())) {
            throw AttachFault.TARGET_TAKES_ARENA.refusal();
        }
        boolean extension = program.type() == ProgramType.EXT;
        if (candidates.get(index).exceptionCallback()) {
            throw extension
                    ? ExtensionFault.OF_EXCEPTION_CALLBACK.refusal()
                    : AttachFault.TRACES_EXCEPTION_CALLBACK.refusal();
        }
        if (extension) {
            checkReplaceable(program.profile(), own.get(0), host.program(), candidates.get(index));
        }
        if (!extension && program.profile().has(Behaviour.TRACING_OF_TRACING)) {
            VerifiedProgram next = host.program().targetProgram();
            if (host.program().type() == ProgramType.TRACING
                    && next != null
                    && next.program().type() == ProgramType.TRACING) {
                throw AttachFault.NESTED_TRACING.refusal();
            }
        } else if (host.program().type() == program.type()) {
            throw AttachFault.RECURSIVE.refusal();
        }
        if (extension) {
            checkExtensible(program.profile(), host.program());
        }
        return index;
    }

    private static void checkReplaceable(
            Profile profile, SubprogramSummary replacement, Program host, SubprogramSummary original) {
        if (original.unreliable()) {
            throw ExtensionFault.OF_STATIC_FUNCTION.refusal();
        }
        if (host.type() == ProgramType.RAW_TRACEPOINT_WRITABLE
                && profile.has(Behaviour.NO_EXTENSION_OF_WRITABLE_TRACEPOINTS)) {
            throw ExtensionFault.OF_WRITABLE_TRACEPOINT.refusal();
        }
        if (replacement.changesPacketData()
                && !original.changesPacketData()
                && profile.has(Behaviour.EXTENSIONS_KEEP_PACKETS)) {
            throw ExtensionFault.CHANGES_PACKET.refusal();
        }
        if (replacement.maySleep() && !original.maySleep() && profile.has(Behaviour.EXTENSIONS_KEEP_AWAKE)) {
            throw ExtensionFault.MAY_SLEEP.refusal();
        }
    }

    private static void checkExtensible(Profile profile, Program host) {
        boolean tracing = host.type() == ProgramType.TRACING;
        if (profile.has(Behaviour.NO_EXTENSION_OF_TYPED_CONTEXTS)
                && (tracing || host.type() == ProgramType.LSM || host.type() == ProgramType.STRUCT_OPS)) {
            throw ExtensionFault.OF_TYPED_CONTEXT.refusal();
        }
        if (tracing && host.tracesFunctions() && !host.expects(AttachType.MODIFY_RETURN)) {
            throw ExtensionFault.OF_FENTRY_OR_FEXIT.refusal();
        }
    }
}
