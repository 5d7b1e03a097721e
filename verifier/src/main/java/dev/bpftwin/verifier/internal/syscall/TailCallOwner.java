package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.map.MapState;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What all the programs that share a map of programs must have in common, since they may jump to one another. Predicts
 * {@code bpf_prog_map_compatible}.
 */
public final class TailCallOwner implements MapState.Owner {
    private final Profile profile;
    private final boolean fragments;
    private final Program program;
    private final boolean inProgramArray;
    private final @Nullable TypeRef prototype;
    private final Optional<ModelMap> sharedStorage;
    private final Optional<ModelMap> perCpuStorage;
    private final boolean mayLackStorage;

    private TailCallOwner(Profile profile, ModelMap map, VerifiedProgram verified) {
        this.profile = profile;
        program = verified.program();

        fragments = program.hasFlag(ProgramLoad.XDP_HAS_FRAGS);
        inProgramArray = map.type() == MapType.PROG_ARRAY;
        prototype = switch (program.effectiveType()) {
            case TRACING, LSM, EXT, STRUCT_OPS -> program.attachPrototype();
            default -> null;
        };
        sharedStorage = storage(verified, MapType.CGROUP_STORAGE);
        perCpuStorage = storage(verified, MapType.PERCPU_CGROUP_STORAGE);
        mayLackStorage = !profile.has(Behaviour.TAIL_CALLERS_SHARE_STORAGE)
                || verified.subprograms().stream()
                        .skip(profile.has(Behaviour.MAIN_FUNCTION_COUNTS_AS_TAIL_CALLER) ? 0 : 1)
                        .noneMatch(SubprogramSummary::tailCalls);
    }

    /** Tells whether a program may use, or be put into, a map of programs; the first to ask becomes its owner. */
    public static boolean admit(ModelMap map, VerifiedProgram program) {
        return admit(program.program().profile(), map, program);
    }

    /** Does the same after the program's load, when a trial may presume other facts than that load did. */
    static boolean admit(Profile profile, ModelMap map, VerifiedProgram program) {
        return !program.overridesReturn() && map.state().admit(new TailCallOwner(profile, map, program));
    }

    @Override
    public boolean accepts(MapState.Owner candidate) {
        return candidate instanceof TailCallOwner other
                && type(other.profile) == other.type(other.profile)
                && fragments == other.fragments
                && (program.sleepable() == other.program.sleepable()
                        || !other.profile.has(Behaviour.SLEEPABLE_TAIL_CALLS))
                && other.sharesAttachType(this)
                && (Objects.equals(prototype, other.prototype)
                        || !other.profile.has(Behaviour.TAIL_CALLS_SHARE_PROTOTYPE))
                && other.shares(other.sharedStorage, sharedStorage)
                && other.shares(other.perCpuStorage, perCpuStorage);
    }

    /** Asks this program's profile about the owner too, so that a trial with other facts compares like with like. */
    private boolean sharesAttachType(TailCallOwner owner) {
        return !inProgramArray
                || attachType(profile) == owner.attachType(profile)
                || !profile.has(Behaviour.TAIL_CALLS_SHARE_ATTACH_TYPE);
    }

    private ProgramType type(Profile asked) {
        boolean asItself = program.type() == ProgramType.EXT && !asked.has(Behaviour.EXTENSIONS_HAVE_TYPE_OF_TARGET);
        return asItself ? ProgramType.EXT : program.effectiveType();
    }

    private int attachType(Profile asked) {
        boolean forgotten = program.type() == ProgramType.EXT && !asked.has(Behaviour.EXTENSIONS_OWN_AS_THEIR_TARGET);
        return forgotten ? 0 : program.expectedAttachType();
    }

    private boolean shares(Optional<ModelMap> own, Optional<ModelMap> owners) {
        return own.equals(owners)
                || (own.isEmpty() && mayLackStorage)
                || !profile.has(Behaviour.TAIL_CALLS_COMPARE_STORAGE);
    }

    private static Optional<ModelMap> storage(VerifiedProgram program, MapType type) {
        return program.maps().stream().filter(map -> map.type() == type).findFirst();
    }
}
