package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Departures;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.table.Table;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which kernel functions a program may call. A name comes from the BTF of the kernel or of a module, so whatever has
 * the function is known to be built and loaded. Predicts {@code btf_kfunc_id_set_contains} and
 * {@code btf_kfunc_is_modify_return}.
 */
public final class Kfuncs {
    static final Table<Set<Trait>> TABLE = new Table<>(KfuncOffers.TEXT + KfuncSets.TEXT, Trait::parse);

    private static final Set<String> KNOWN_MODULES = Set.of(
            "nf_conntrack",
            "nf_nat",
            "nf_flow_table",
            "xfrm_interface",
            "fou",
            "tcp_bbr",
            "tcp_dctcp",
            "tcp_cubic",
            "binfmt_misc",
            "smc");

    /** Kfuncs that lost the suffix when their last argument became implicit. The old name lives on as that of their twin. */
    private static final Set<String> RENAMED = Set.of(
            "bpf_wq_set_callback_impl",
            "bpf_stream_vprintk_impl",
            "bpf_task_work_schedule_signal_impl",
            "bpf_task_work_schedule_resume_impl");

    private Kfuncs() {}

    /** Tells whether the tables have all of a module's kfuncs. */
    public static boolean knowsModule(String name) {
        return KNOWN_MODULES.contains(name);
    }

    /** Returns a kfunc's traits, or nothing if the program may not call it. */
    public static Optional<Set<Trait>> traits(String name, Program program) {
        Departures departures = program.profile().departures();
        String type = program.effectiveType().name();
        Optional<Set<Trait>> traits = byTables(name, program);
        if (traits.isEmpty()) {
            departures.confirmLack("kfunc", type, name);
        }
        return departures.withheld("kfunc", type, name) == 0 ? traits : Optional.empty();
    }

    private static Optional<Set<Trait>> byTables(String name, Program program) {
        if (!program.profile().has(Feature.KFUNC_SETS)) {
            return Optional.ofNullable(
                    TABLE.find("first_".concat(program.effectiveType().name()), name, program));
        }
        Set<Trait> traits = listed(name, program);
        if (traits != null
                && traits.contains(Trait.IMPLICIT_ARGUMENTS)
                && twin(name, program.profile()).isEmpty()) {
            traits = EnumSet.copyOf(traits);
            traits.remove(Trait.IMPLICIT_ARGUMENTS);
        }
        return Optional.ofNullable(traits);
    }

    private static @Nullable Set<Trait> listed(String name, Program program) {
        Set<Trait> common = TABLE.find("every_type", name, program);
        return common != null ? common : TABLE.find(program.effectiveType().name(), name, program);
    }

    /**
     * Tells whether the kernel's build missed a kfunc with an implicit argument, so that nothing can call it. Its own
     * prototype then still ends with that argument.
     */
    public static boolean lacksItsTwin(Btf btf, BtfType.Func func, Program program) {
        List<BtfType.Parameter> parameters = ((BtfType.Prototype) btf.type(func.prototype())).parameters();
        if (parameters.isEmpty()
                || !pointsToProgram(btf, parameters.get(parameters.size() - 1).type())) {
            return false;
        }
        Set<Trait> traits = listed(func.name(), program);
        return traits != null
                && traits.contains(Trait.IMPLICIT_ARGUMENTS)
                && twin(func.name(), program.profile()).isEmpty();
    }

    private static boolean pointsToProgram(Btf btf, int type) {
        return btf.type(btf.skipModifiers(type)) instanceof BtfType.Pointer pointer
                && btf.type(btf.skipModifiers(pointer.target())).name().equals("bpf_prog_aux");
    }

    /**
     * Returns the FUNC that lists all the arguments of a kfunc with implicit ones, whoever may call it. Some kfuncs
     * came by theirs later, and the kernel's types tell whether they have.
     */
    public static OptionalInt twin(String name, Profile profile) {
        Btf types = profile.kernelTypes().orElse(null);
        OptionalInt twin = types == null ? OptionalInt.empty() : types.find(name.concat("_impl"), BtfKind.FUNC);
        Set<Trait> traits = twin.isEmpty() ? null : TABLE.findAny("with_implicit_arguments", name);
        return traits != null && traits.contains(Trait.IMPLICIT_ARGUMENTS) ? twin : OptionalInt.empty();
    }

    /** Tells whether a FUNC that was once a kfunc has no code any more, and only lists the arguments of its successor. */
    public static boolean isOnlyATwin(String name, Btf types) {
        return RENAMED.contains(name)
                && types.find(name.substring(0, name.length() - "_impl".length()), BtfKind.FUNC)
                        .isPresent();
    }

    /** Returns every kfunc of the tables. */
    public static Set<String> names() {
        return TABLE.sections().stream()
                .flatMap(section -> TABLE.keys(section).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Returns the traits of a function that is registered as one whose return value programs may change. */
    public static Optional<Set<Trait>> allowsModifyReturn(String name, Profile profile) {
        return Optional.ofNullable(TABLE.find("modify_return", name, profile));
    }
}
