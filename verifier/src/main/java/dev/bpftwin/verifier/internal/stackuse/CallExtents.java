package dev.bpftwin.verifier.internal.stackuse;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Constants;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.Helpers;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.Limits;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * How much of the stack a helper or a kfunc reaches through each argument, as far as its contract and the constants
 * tell. Predicts {@code bpf_helper_stack_access_bytes} and {@code bpf_kfunc_stack_access_bytes}.
 */
final class CallExtents {
    private static final int DYNPTR_BYTES = 2 * Long.BYTES;
    private static final Extent OF_VARYING_SIZE = Extent.reading(Limits.MAX_STACK_BYTES);

    private final Code code;
    private final Constants constants;

    CallExtents(Code code, Constants constants) {
        this.code = code;
        this.constants = constants;
    }

    /** Arguments count from 0. */
    Extent of(int index, int argument) {
        Instruction call = code.listing().at(index);
        Kfunc kfunc = code.listing().kfunc(index);
        Set<Trait> traits = kfunc == null
                ? null
                : Kfuncs.traits(kfunc.name(), code.program()).orElse(null);
        if (kfunc != null && traits != null) {
            return ofKfunc(index, kfunc, argument, argument == 0 && traits.contains(Trait.ITERATOR_NEW));
        }
        if (argument >= Instructions.LAST_ARGUMENT) {
            return Extent.NOTHING;
        }
        Contract helper = Instructions.callsHelper(call)
                ? Helpers.find(call.imm(), code.program()).orElse(null)
                : null;
        return helper == null ? Extent.UNKNOWN : ofHelper(index, helper.arguments(), argument);
    }

    private Extent ofHelper(int index, List<Argument> arguments, int at) {
        Argument argument = arguments.get(at);
        boolean filled = argument.has(Use.UNINITIALIZED);
        return switch (argument.kind()) {
            // What a callback does with its context is found in the callback.
            case UNUSED, STACK -> Extent.NOTHING;
            case DYNPTR -> new Extent(DYNPTR_BYTES, filled);
            case MAP_KEY -> ofMapPart(index, arguments, ModelMap::keySize, filled);
            case MAP_VALUE -> ofMapPart(index, arguments, ModelMap::valueSize, filled);
            case MEMORY -> {
                if (argument.size() != 0) {
                    yield new Extent(argument.size(), filled);
                }
                boolean sized = at + 1 < arguments.size() && isSize(arguments.get(at + 1));
                yield sized
                        ? sizedByNext(index, at, filled, filled ? Extent.NOTHING : OF_VARYING_SIZE)
                        : Extent.UNKNOWN;
            }
            default -> Extent.UNKNOWN;
        };
    }

    private static boolean isSize(Argument argument) {
        return argument.kind() == Argument.Kind.SIZE || argument.kind() == Argument.Kind.SIZE_OR_ZERO;
    }

    private Extent sizedByNext(int index, int argument, boolean filled, Extent otherwise) {
        OptionalLong size = constants.number(index, argument + 2);
        return size.isPresent() ? new Extent(size.getAsLong(), filled) : otherwise;
    }

    /** Where the map is not known, the largest of the program's stands in for it. */
    private Extent ofMapPart(int index, List<Argument> arguments, ToIntFunction<ModelMap> size, boolean filled) {
        int register = arguments.stream().map(Argument::kind).toList().indexOf(Argument.Kind.MAP) + 1;
        ModelMap known = register == 0 ? null : constants.map(index, register);
        if (known != null) {
            return new Extent(size.applyAsInt(known), filled);
        }
        int largest = 0;
        for (ModelMap map : code.pseudoLoads().maps().all()) {
            ModelMap inner = map.inner();
            largest = Math.max(largest, Math.max(size.applyAsInt(map), inner == null ? 0 : size.applyAsInt(inner)));
        }
        return largest == 0 ? Extent.UNKNOWN : new Extent(largest, filled);
    }

    private Extent ofKfunc(int index, Kfunc kfunc, int at, boolean makesIterator) {
        Btf btf = kfunc.signature().btf();
        List<BtfType.Parameter> parameters = kfunc.prototype().parameters();
        if (at >= parameters.size()
                || !(btf.underlying(parameters.get(at).type()) instanceof BtfType.Pointer pointer)) {
            return Extent.NOTHING;
        }
        boolean filled = makesIterator || parameters.get(at).name().endsWith("__uninit");
        if (btf.underlying(pointer.target()).name().equals("bpf_dynptr")) {
            return new Extent(DYNPTR_BYTES, filled);
        }
        String next = at + 1 < parameters.size() ? parameters.get(at + 1).name() : "";
        if (next.endsWith("__sz") || next.endsWith("__szk")) {
            return sizedByNext(index, at, filled, OF_VARYING_SIZE);
        }
        int size = btf.sizeOf(pointer.target()).orElse(-1);
        return size < 0 ? Extent.UNKNOWN : new Extent(size, filled);
    }
}
