package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.kernel.RejectionKind.UNAVAILABLE_FUNCTION;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.verifier.internal.attach.CallingConvention;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Optional;

/** A function of the kernel that a program names in a call, whether or not it may call it. */
public record Kfunc(String name, int id, TypeRef signature, SpecialKfunc special) {
    /** Looks up the function of a kfunc call whose id is not 0. */
    static Kfunc resolve(Program program, Btf btf, Instruction call) {
        if (call.offset() < 0) {
            throw Refusal.invalid(
                    UNAVAILABLE_FUNCTION,
                    "negative offset disallowed for kernel module function call\nfailed to find BTF for kernel function\n");
        }
        if (call.offset() > 0) {
            if (program.request().descriptorArray().isEmpty()) {
                throw Refusal.of(
                        UNAVAILABLE_FUNCTION,
                        Errno.EPROTO,
                        "kfunc offset > 0 without fd_array is invalid\nfailed to find BTF for kernel function\n");
            }
            throw new Undecided("it calls a kfunc of a module, and the model knows only those built into the kernel");
        }
        if (!btf.hasType(call.imm()) || !(btf.type(call.imm()) instanceof BtfType.Func func)) {
            throw Refusal.invalid(
                    UNAVAILABLE_FUNCTION, "kernel btf_id %s is not a function\n", Integer.toUnsignedString(call.imm()));
        }
        Optional<KernelSymbols> symbols = program.profile().facts().symbols();
        if (Kfuncs.traits(func.name(), program).isEmpty()
                && symbols.isPresent()
                && symbols.get().address(func.name()).isEmpty()) {
            throw Refusal.invalid(UNAVAILABLE_FUNCTION, "cannot find address for kernel function %s\n", func.name());
        }
        // A request has no way to name a device, so no program is bound to one.
        if (func.name().startsWith("bpf_xdp_metadata_rx_")) {
            throw Refusal.invalid(UNAVAILABLE_FUNCTION, "metadata kfuncs require device-bound program\n");
        }
        TypeRef prototype = new TypeRef(btf, func.prototype(), true);
        CallingConvention.check(program.profile(), func.name(), prototype);
        return new Kfunc(func.name(), call.imm(), prototype, SpecialKfunc.named(func.name()));
    }

    public BtfType.Prototype prototype() {
        return (BtfType.Prototype) signature.type();
    }
}
