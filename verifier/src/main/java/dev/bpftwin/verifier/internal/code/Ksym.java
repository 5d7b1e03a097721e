package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FUNCTION_SYMBOLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MODULE_TYPES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.READ_ONLY_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SYMBOLS_NEED_PERFMON;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.wording.InstructionFault;

/** A variable or function of the kernel whose address a program loads. Predicts {@code check_pseudo_btf_id}. */
record Ksym(Pointer pointer, long address) {
    /** Stands in where the symbol table is not at hand; it shows only in the log, as an address. */
    private static final long SOME_ADDRESS = 0xffff_ffff_8100_0000L;

    static Ksym resolve(Program program, int id, int btfDescriptor) {
        Profile profile = program.profile();
        Btf btf = typesOf(program, btfDescriptor);
        if (!btf.hasType(id)) {
            throw InstructionFault.INVALID_SYMBOL_ID.refusal(id);
        }
        BtfType type = btf.type(id);
        if (type.kind() != BtfKind.VAR && !(type.kind() == BtfKind.FUNC && profile.has(FUNCTION_SYMBOLS))) {
            throw InstructionFault.NOT_A_SYMBOL.refusal(id);
        }
        long address = profile.facts()
                .symbols()
                .map(symbols -> symbols.address(type.name()).orElse(0))
                .orElse(SOME_ADDRESS);
        if (address == 0) {
            throw InstructionFault.SYMBOL_WITHOUT_ADDRESS.refusal(type.name());
        }
        Pointer pointer = type instanceof BtfType.Variable variable
                ? pointerTo(profile, btf, id, variable)
                : Pointer.toMemory(0).plus(READ_ONLY);
        return new Ksym(pointer, address);
    }

    private static Btf typesOf(Program program, int btfDescriptor) {
        if (btfDescriptor == 0) {
            return program.profile()
                    .kernelTypes()
                    .orElseThrow(() -> InstructionFault.SYMBOL_WITHOUT_KERNEL_BTF.refusal());
        }
        LoadedBtf types = program.descriptors()
                .findBtf(btfDescriptor)
                .filter(unused -> program.profile().has(MODULE_TYPES))
                .orElseThrow(() -> InstructionFault.INVALID_MODULE_BTF.refusal());
        if (!types.isKernel()) {
            throw new Undecided("it names a symbol of the kernel by a program's types");
        }
        return types.btf();
    }

    /** A module has a section of its own for these, beside the kernel's. */
    private static boolean isPerCpu(Btf btf, int variable) {
        return btf.idsNamed(".data..percpu").stream()
                .anyMatch(id -> id >= btf.firstId()
                        && btf.type(id) instanceof BtfType.Section section
                        && section.entries().stream().anyMatch(entry -> entry.type() == variable));
    }

    private static Pointer pointerTo(Profile profile, Btf btf, int id, BtfType.Variable variable) {
        TypeRef type = new TypeRef(btf, variable.type(), true);
        if (isPerCpu(btf, id)) {
            return Pointer.toObject(type).plus(PERCPU);
        }
        if (profile.has(SYMBOLS_NEED_PERFMON) && !profile.capable(Capability.PERFMON)) {
            throw InstructionFault.SYMBOL_NEEDS_PERFMON.refusal(variable.name());
        }
        if (btf.composite(type.id()).isPresent()) {
            return Pointer.toObject(type);
        }
        int size = btf.sizeOf(type.id())
                .orElseThrow(() -> InstructionFault.SYMBOL_SIZE_UNKNOWN.refusal(
                        btf.underlying(type.id()).name()));
        return Pointer.toMemory(size).plusIf(profile.has(READ_ONLY_MEMORY), READ_ONLY);
    }
}
