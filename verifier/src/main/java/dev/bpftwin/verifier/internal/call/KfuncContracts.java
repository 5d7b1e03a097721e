package dev.bpftwin.verifier.internal.call;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.access.ContextTypes;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.Result;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.CallFault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a kfunc's contract from its prototype: from the types of its parameters, and the suffixes of their names.
 * Predicts {@code fetch_kfunc_meta} and what {@code get_kfunc_ptr_arg_type} reads from BTF.
 */
final class KfuncContracts {
    private static final Map<String, Argument.Kind> BY_STRUCT = Map.of(
            "bpf_dynptr",
            Argument.Kind.DYNPTR,
            "bpf_dynptr_kern",
            Argument.Kind.DYNPTR,
            "bpf_list_head",
            Argument.Kind.LIST_HEAD,
            "bpf_list_node",
            Argument.Kind.LIST_NODE,
            "bpf_rb_root",
            Argument.Kind.RB_ROOT,
            "bpf_rb_node",
            Argument.Kind.RB_NODE,
            "bpf_timer",
            Argument.Kind.TIMER,
            "bpf_wq",
            Argument.Kind.WORKQUEUE,
            "bpf_task_work",
            Argument.Kind.TASK_WORK,
            "bpf_res_spin_lock",
            Argument.Kind.RESILIENT_LOCK);
    private static final Map<String, Argument.Kind> BY_SUFFIX = Map.of(
            "__alloc",
            Argument.Kind.ALLOCATION,
            "__refcounted_kptr",
            Argument.Kind.REFCOUNTED,
            "__iter",
            Argument.Kind.ITERATOR,
            "__str",
            Argument.Kind.CONSTANT_STRING,
            "__map",
            Argument.Kind.MAP,
            "__const_map",
            Argument.Kind.MAP,
            "__arena",
            Argument.Kind.ARENA,
            "__irq_flag",
            Argument.Kind.IRQ_FLAG);
    private static final Map<String, Set<Use>> USES_BY_SUFFIX = Map.of(
            "__nullable",
            Set.of(Use.NULLABLE),
            "__uninit",
            Set.of(Use.UNINITIALIZED),
            "__opt",
            Set.of(Use.OPTIONAL),
            "__arena",
            Set.of(Use.NULLABLE),
            "__nonown_allowed",
            Set.of(Use.MAY_BE_LISTED));
    private static final Set<Trait> ITERATING =
            EnumSet.of(Trait.ITERATOR_NEW, Trait.ITERATOR_NEXT, Trait.ITERATOR_DESTROY);

    private KfuncContracts() {}

    static Contract of(Program program, Kfunc function) {
        Set<Trait> traits = Kfuncs.traits(function.name(), program)
                .orElseThrow(() -> CallFault.KFUNC_NOT_OFFERED.refusal(function.name()));
        // What it returns hangs on its arguments too often for a table.
        return new Contract(
                function.name(),
                arguments(program, function, traits),
                new Result(Result.Kind.VOID, Qualifiers.NONE, null),
                traits);
    }

    static List<Argument> arguments(Program program, Kfunc function, Set<Trait> traits) {
        List<Argument> arguments = new ArrayList<>();
        for (BtfType.Parameter parameter : function.prototype().parameters()) {
            boolean iterator = arguments.isEmpty() && !Collections.disjoint(traits, ITERATING);
            arguments.add(
                    arguments.size() < function.explicit()
                            ? argument(program, function, parameter, iterator)
                            : Argument.of(Argument.Kind.UNUSED));
        }
        return arguments;
    }

    private static Argument argument(Program program, Kfunc function, BtfType.Parameter parameter, boolean iterator) {
        String name = parameter.name().replace("__arena__nullable", "__arena");
        String suffix = name.lastIndexOf("__") > 0 ? name.substring(name.lastIndexOf("__")) : "";
        TypeRef type = function.signature().sibling(parameter.type());
        if (suffix.equals("__ign") || suffix.equals("__prog")) {
            return Argument.of(Argument.Kind.UNUSED);
        }
        TypeRef target = Types.target(type);
        if (target == null) {
            return Types.isNumber(type) ? number(name, suffix) : Argument.of(Argument.Kind.ANYTHING);
        }
        Argument.Kind kind;
        if (function.special().takesAnyContext()
                || ContextTypes.isContext(program.profile(), program.effectiveType(), target)) {
            kind = Argument.Kind.CONTEXT;
        } else if (iterator) {
            kind = Argument.Kind.ITERATOR;
        } else {
            kind = BY_SUFFIX.getOrDefault(
                    suffix, BY_STRUCT.getOrDefault(Types.bare(target).name(), Argument.Kind.POINTER));
        }
        return Argument.of(kind, USES_BY_SUFFIX.getOrDefault(suffix, Set.of()))
                .withDynptr(dynptrKind(function.special()))
                .plusIf(function.special() == SpecialKfunc.DYNPTR_FILE_DISCARD, Use.RELEASED);
    }

    private static Argument number(String name, String suffix) {
        if (name.equals("rdonly_buf_size") || name.equals("rdwr_buf_size")) {
            return Argument.of(Argument.Kind.RESULT_SIZE).plusIf(name.startsWith("rdonly"), Use.READ_ONLY);
        }
        return switch (suffix) {
            case "__k" -> Argument.of(Argument.Kind.CONSTANT);
            case "__sz" -> Argument.of(Argument.Kind.SIZE_OR_ZERO);
            case "__szk" -> Argument.of(Argument.Kind.SIZE_OR_ZERO, Use.SIZES_RESULT);
            default -> Argument.of(Argument.Kind.SCALAR);
        };
    }

    private static @Nullable DynptrKind dynptrKind(SpecialKfunc special) {
        return switch (special) {
            case DYNPTR_FROM_SKB -> DynptrKind.SKB;
            case DYNPTR_FROM_XDP -> DynptrKind.XDP;
            case DYNPTR_FROM_SKB_META -> DynptrKind.SKB_META;
            case DYNPTR_FROM_FILE, DYNPTR_FILE_DISCARD -> DynptrKind.FILE;
            default -> null;
        };
    }
}
