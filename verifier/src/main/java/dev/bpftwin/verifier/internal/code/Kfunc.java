package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.MODULE_KFUNCS;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.verifier.internal.attach.CallingConvention;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A function of the kernel that a program names in a call, whether or not it may call it. Predicts
 * {@code add_kfunc_call}.
 *
 * @param signature with the parameters that the kernel fills in
 * @param explicit how many parameters the program passes
 */
public record Kfunc(String name, int id, TypeRef signature, int explicit, SpecialKfunc special) {
    /** Returns the types that a call's id is in: the kernel's, or those of the module that its offset selects. */
    static Btf typesOf(Program program, Btf kernel, Instruction call) {
        if (call.imm() <= 0 && program.profile().has(Behaviour.KFUNC_IDS_ARE_POSITIVE)) {
            throw CallFault.KFUNC_ID_NOT_POSITIVE.refusal(call.imm());
        }
        if (call.offset() == 0 || !program.profile().has(MODULE_KFUNCS)) {
            return kernel;
        }
        if (call.offset() < 0) {
            throw noTypes(CallFault.NEGATIVE_MODULE_INDEX);
        }
        List<Integer> array = program.request().descriptorArray();
        if (array.isEmpty()) {
            throw noTypes(CallFault.MODULE_WITHOUT_FD_ARRAY);
        }
        if (call.offset() >= array.size()) {
            throw new Undecided("a kfunc call's offset is past the end of the array of descriptors");
        }
        int descriptor = array.get(call.offset());
        try {
            program.descriptors().btf(descriptor);
        } catch (Refusal refusal) {
            throw noTypes(CallFault.INVALID_MODULE_DESCRIPTOR).withErrno(refusal.errno());
        }
        ModuleBtf module =
                program.descriptors().module(descriptor).orElseThrow(() -> noTypes(CallFault.BTF_NOT_OF_MODULE));
        if (!Kfuncs.knowsModule(module.name())) {
            throw new Undecided("which kfuncs module " + module.name() + " offers");
        }
        return module.btf();
    }

    private static Refusal noTypes(Fault why) {
        return why.refusal().then(Remark.NO_BTF_FOR_KFUNC);
    }

    /** Tells one function from another, as modules number theirs alike. */
    static long key(Instruction call) {
        return ((long) call.offset() << Integer.SIZE) | Integer.toUnsignedLong(call.imm());
    }

    /** Looks up the function of a kfunc call whose id is not 0. */
    static Kfunc resolve(Program program, Btf btf, Instruction call) {
        if (!btf.hasType(call.imm()) || !(btf.type(call.imm()) instanceof BtfType.Func func)) {
            throw CallFault.KFUNC_ID_NOT_A_FUNCTION.refusal(call.imm());
        }
        if (Kfuncs.lacksItsTwin(btf, func, program)) {
            throw CallFault.KFUNC_WITHOUT_TWIN.refusal(func.name(), call.imm());
        }
        Optional<KernelSymbols> symbols = program.profile().facts().symbols();
        if (Kfuncs.isOnlyATwin(func.name(), btf)
                || (Kfuncs.traits(func.name(), program).isEmpty()
                        && symbols.isPresent()
                        && symbols.get().address(func.name()).isEmpty())) {
            throw CallFault.KFUNC_WITHOUT_ADDRESS.refusal(func.name());
        }
        // A request has no way to name a device, so no program is bound to one.
        if (func.name().startsWith("bpf_xdp_metadata_rx_")) {
            throw CallFault.KFUNC_NEEDS_DEVICE.refusal();
        }
        if (call.imm() < btf.firstId()) {
            throw new Undecided("it calls a function of the kernel itself through a module's types");
        }
        TypeRef prototype =
                new TypeRef(btf, withImplicitParameters(program, btf, func).prototype(), true);
        CallingConvention.check(program.profile(), func.name(), prototype);
        return new Kfunc(
                func.name(),
                call.imm(),
                prototype,
                ((BtfType.Prototype) btf.type(func.prototype())).parameters().size(),
                SpecialKfunc.named(func.name()));
    }

    private static BtfType.Func withImplicitParameters(Program program, Btf btf, BtfType.Func func) {
        if (!Kfuncs.traits(func.name(), program).orElse(Set.of()).contains(Trait.IMPLICIT_ARGUMENTS)) {
            return func;
        }
        return (BtfType.Func)
                btf.type(Kfuncs.twin(func.name(), program.profile()).orElseThrow());
    }

    public BtfType.Prototype prototype() {
        return (BtfType.Prototype) signature.type();
    }
}
