package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Contract;
import dev.bpftwin.verifier.internal.contract.Helpers;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.Result;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.program.Program;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which registers a helper or kfunc really touches. Predicts {@code get_call_summary}.
 *
 * @param inlined whether the kernel replaces the call with instructions that touch no others
 */
record CallSummary(int parameters, boolean returnsValue, boolean inlined) {
    /** Returns the shape of a call, unless it is of a subprogram or of something that the program may not call. */
    static @Nullable CallSummary of(Program program, Listing listing, int index) {
        Instruction call = listing.at(index);
        if (Instructions.callsHelper(call)) {
            return Helpers.find(call.imm(), program)
                    .map(helper -> ofHelper(program, call, helper))
                    .orElse(null);
        }
        Kfunc kfunc = listing.kfunc(index);
        Set<Trait> traits =
                kfunc == null ? null : Kfuncs.traits(kfunc.name(), program).orElse(null);
        if (kfunc == null || traits == null) {
            return null;
        }
        boolean inlined = traits.contains(Trait.FASTCALL);
        return new CallSummary(
                kfunc.prototype().parameters().size(), kfunc.prototype().returnType() != 0, inlined);
    }

    private static CallSummary ofHelper(Program program, Instruction call, Contract helper) {
        int parameters = 0;
        while (parameters < helper.arguments().size()
                && helper.arguments().get(parameters).kind() != Argument.Kind.UNUSED) {
            parameters++;
        }
        return new CallSummary(
                parameters,
                helper.result().kind() != Result.Kind.VOID,
                helper.is(Trait.FASTCALL)
                        && Instructions.calls(call, Helper.GET_SMP_PROCESSOR_ID)
                        && program.profile().jitSupports(JitFeature.INLINE_PROCESSOR_ID));
    }

    int argumentMask() {
        return ((1 << Math.min(parameters, Instructions.LAST_ARGUMENT)) - 1) << 1;
    }
}
