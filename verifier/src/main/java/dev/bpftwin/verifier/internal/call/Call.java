package dev.bpftwin.verifier.internal.call;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.code.Kfunc;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.memory.RawMode;
import dev.bpftwin.verifier.internal.state.Places;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Target;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of a helper or kfunc, with what its arguments have said so far. It stands for the kernel's
 * {@code struct bpf_call_arg_meta} and {@code struct bpf_kfunc_call_arg_meta}.
 */
final class Call {
    final Contract contract;

    /** {@link Helper#UNSPEC} for a kfunc. */
    final Helper helper;

    final @Nullable Kfunc kfunc;
    final SpecialKfunc special;
    final RawMode rawMode = new RawMode();

    Target.@Nullable InMap map;
    Content.@Nullable DynptrHalf dynptr;

    /** The kptr that is exchanged, or the list or tree that is worked on. */
    @Nullable
    SpecialField field;

    /** The type that the result will have, where an argument decides it. */
    @Nullable
    TypeRef type;

    /** The reference of the one referenced argument, and the register whose reference is given back. */
    int reference;

    int releasedRegister;
    boolean ownsArgument;
    int callback;

    /** The greatest value of the last size argument. */
    long greatestSize;

    /** The register that holds the size of the buffer before it, and so is checked with that. */
    int sizeRegister;

    long constant;
    long constantKey = -1;
    long resultSize;
    boolean sizesResult;
    boolean resultReadOnly;

    /** The {@link Places packed} first slot of the iterator. */
    int iterator;

    /** Where initialising a dynptr waits until all arguments are checked. */
    int pendingDynptr;

    Call(Contract contract, Helper helper, @Nullable Kfunc kfunc) {
        this.contract = contract;
        this.helper = helper;
        this.kfunc = kfunc;
        special = kfunc == null ? SpecialKfunc.NONE : kfunc.special();
    }

    boolean is(Trait trait) {
        return contract.is(trait);
    }

    Argument argument(int register) {
        return contract.arguments().get(register - 1);
    }

    ModelMap requireMap() {
        return Objects.requireNonNull(map, "no map argument").map();
    }

    SpecialField requireField() {
        return Objects.requireNonNull(field, "no special field among the arguments");
    }

    TypeRef requireType() {
        return Objects.requireNonNull(type, "no typed argument");
    }

    Content.DynptrHalf requireDynptr() {
        return Objects.requireNonNull(dynptr, "no dynptr argument");
    }

    /** The declared type of a kfunc's parameter. */
    TypeRef parameterType(int register) {
        Kfunc function = Objects.requireNonNull(kfunc);
        return function.signature()
                .sibling(function.prototype().parameters().get(register - 1).type());
    }

    /** The helper's number, or the kfunc's type id. */
    int id() {
        return kfunc == null ? helper.number() : kfunc.id();
    }
}
