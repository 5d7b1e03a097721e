package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_PROTOTYPES_DECIDE_KINDS;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.UsedMaps;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides from a kfunc's prototype alone which pointers are objects, callbacks and memory. Predicts
 * {@code gen_kfunc_arg_proto}.
 */
public final class KfuncPrototypes {
    private KfuncPrototypes() {}

    /** Refuses a program that names a function with a parameter of no known kind, even in dead code. */
    public static void checkAll(Program program, Listing listing, UsedMaps maps, LogBuffer log) {
        Set<Kfunc> seen = new HashSet<>();
        for (int index = 0; index < listing.size(); index++) {
            Kfunc function = listing.kfunc(index);
            if (function != null && program.profile().has(KFUNC_PROTOTYPES_DECIDE_KINDS) && seen.add(function)) {
                Set<Trait> traits = Kfuncs.traits(function.name(), program).orElse(Set.of());
                List<Argument> arguments = decide(function, KfuncContracts.arguments(program, function, traits), log);
                for (int i = 0; i < arguments.size(); i++) {
                    if (arguments.get(i).kind() == Argument.Kind.ARENA && !maps.has(MapType.ARENA)) {
                        throw ArgumentFault.KFUNC_NEEDS_ARENA.refusal(i + 1);
                    }
                }
            }
        }
    }

    /** Returns the arguments with no {@link Argument.Kind#POINTER} left among them. */
    static List<Argument> decide(Kfunc function, List<Argument> declared, LogBuffer log) {
        List<Argument> decided = new ArrayList<>();
        for (BtfType.Parameter parameter : function.prototype().parameters()) {
            int register = decided.size() + 1;
            Argument argument = declared.get(register - 1);
            TypeRef type = function.signature().sibling(parameter.type());
            TypeRef target = Types.target(type);
            if (argument.kind() == Argument.Kind.ANYTHING) {
                throw ArgumentFault.UNRECOGNIZED_TYPE.refusal(register, type);
            }
            if (parameter.name().endsWith("__map")) {
                argument = new Argument(Argument.Kind.BTF_ID, argument.uses(), "bpf_map", 0, null);
            } else if (argument.kind() == Argument.Kind.POINTER && target != null) {
                boolean sized =
                        register < declared.size() && declared.get(register).kind() == Argument.Kind.SIZE_OR_ZERO;
                argument = Argument.of(kindOf(register, target, sized, log), argument.uses());
            }
            decided.add(argument);
        }
        return decided;
    }

    private static Argument.Kind kindOf(int register, TypeRef target, boolean sized, LogBuffer log) {
        if (Types.bare(target).type() instanceof BtfType.Prototype) {
            return Argument.Kind.CALLBACK;
        }
        if (!sized && Types.isComposite(target)) {
            return Argument.Kind.BTF_ID;
        }
        ObjectArguments.requirePlainData(register, target, sized, log);
        return sized ? Argument.Kind.SIZED_BUFFER : Argument.Kind.BUFFER;
    }
}
