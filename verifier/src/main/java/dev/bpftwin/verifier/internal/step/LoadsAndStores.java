package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_CHECKS_POINTER_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_NEEDS_SAFE_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_RELEASE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_ATOMICS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ATOMICS_KEEP_POINTER_KIND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCKS_KNOW_THEIR_OWNER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAIN_IS_NO_CALLBACK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MIXED_TRUST_LOADS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKET_LOADS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_LOADS_MAY_RETURN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STORES_TO_CONTEXT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY_KEEPS_INSTRUCTION;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.access.ProgramFeatures;
import dev.bpftwin.verifier.internal.call.Calls;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.MemoryFault;
import dev.bpftwin.verifier.internal.wording.ObjectFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;

/**
 * Loads, stores and atomic instructions. Predicts {@code check_atomic}, {@code check_ld_imm}, {@code check_ld_abs} and
 * {@code save_aux_ptr_type}.
 */
final class LoadsAndStores {
    private static final int NO_REGISTER = -1;
    private static final int PACKET_LOAD_CONTEXT = 6;

    private final Machine machine;
    private final Memory memory;
    private final Calls calls;

    LoadsAndStores(Machine machine, Memory memory, Calls calls) {
        this.machine = machine;
        this.memory = memory;
        this.calls = calls;
    }

    void load(Instruction insn) {
        boolean atomic = Instructions.isAtomic(insn);
        Value address = machine.read(insn.src());
        machine.define(insn.dst());
        memory.load(insn.src(), insn.offset(), insn.accessBytes(), insn.dst(), atomic);
        noteAddress(address, !atomic && machine.has(MIXED_TRUST_LOADS));
        machine.checkInvariants(insn.dst(), atomic ? Phrase.IN_ATOMIC_LOAD : Phrase.IN_LOAD);
    }

    void store(Instruction insn) {
        if (Instructions.isAtomic(insn)) {
            atomic(insn);
        } else if (insn.instructionClass() == Opcodes.STX) {
            Interpreter.requireReserved(insn.imm() == 0, ReservedFieldFault.STX);
            storeRegister(insn, false);
        } else {
            Interpreter.requireReserved(insn.src() == 0, ReservedFieldFault.ST);
            Value address = machine.read(insn.dst());
            boolean toAnyMemory = machine.has(STORES_TO_CONTEXT);
            if (address.is(Region.CONTEXT) && !toAnyMemory) {
                throw ObjectFault.IMMEDIATE_TO_CONTEXT.refusal(insn.dst());
            }
            memory.store(insn.dst(), insn.offset(), insn.accessBytes(), NO_REGISTER, false);
            if (toAnyMemory) {
                noteAddress(address, false);
            }
        }
    }

    private void storeRegister(Instruction insn, boolean mustAlign) {
        readOperand(insn, insn.src());
        Value address = readOperand(insn, insn.dst());
        memory.store(insn.dst(), insn.offset(), insn.accessBytes(), insn.src(), mustAlign);
        noteAddress(address, false);
    }

    private Value readOperand(Instruction insn, int register) {
        return machine.read(
                register,
                insn.accessBytes() == Long.BYTES
                        || register >= Instructions.REGISTERS
                        || !(machine.get(register) instanceof Scalar));
    }

    /** The kernel rewrites some accesses for the kind of pointer, so an instruction must see that kind on all paths. */
    private void noteAddress(Value address, boolean anyTrust) {
        Pointer pointer = (Pointer) address;
        Pointer first = machine.aux.accessedThrough[machine.index()];
        if (first == null) {
            machine.aux.accessedThrough[machine.index()] = pointer;
        } else if (!pointer.is(first.region(), first.qualifiers()) && (isRewritten(pointer) || isRewritten(first))) {
            if (!anyTrust || !isProbed(pointer) || !isProbed(first)) {
                throw MemoryFault.VARIOUS_POINTERS.refusal();
            }
            Pointer merged = pointer.in(Region.MEMORY) ? pointer : first;
            machine.aux.accessedThrough[machine.index()] = merged.in(Region.MEMORY)
                            && (mayFault(pointer) || mayFault(first))
                    ? merged.plus(UNTRUSTED)
                    : merged;
        }
    }

    private static boolean mayFault(Value address) {
        return address.is(Region.BTF_ID) || address.has(UNTRUSTED);
    }

    private boolean isRewritten(Pointer pointer) {
        return pointer.isSocket()
                || pointer.in(Region.CONTEXT)
                || pointer.in(Region.BTF_ID)
                || pointer.in(Region.ARENA)
                || (pointer.in(Region.MEMORY)
                        && pointer.has(UNTRUSTED)
                        && machine.has(UNTRUSTED_MEMORY_KEEPS_INSTRUCTION));
    }

    private boolean isProbed(Pointer pointer) {
        return pointer.in(Region.BTF_ID) || (pointer.in(Region.MEMORY) && machine.has(UNTRUSTED_MEMORY));
    }

    private void atomic(Instruction insn) {
        int operation = insn.imm() & ~Opcodes.FETCH;
        boolean ordered = machine.has(ACQUIRE_RELEASE);
        if (ordered && insn.imm() == Opcodes.LOAD_ACQUIRE) {
            acquire(insn);
        } else if (ordered && insn.imm() == Opcodes.STORE_RELEASE) {
            storeRegister(insn, true);
            checkAtomicTarget(insn, insn.dst(), MemoryFault.ATOMIC_STORE_FORBIDDEN);
        } else if (insn.imm() == Opcodes.XCHG
                || insn.imm() == Opcodes.CMPXCHG
                || operation == Opcodes.ADD
                || isBitwise(operation)) {
            update(insn);
        } else {
            throw InstructionFault.UNKNOWN_ATOMIC.refusal(insn.imm());
        }
    }

    private void acquire(Instruction insn) {
        if (!machine.has(ACQUIRE_CHECKS_POINTER_FIRST)) {
            load(insn);
            checkAtomicTarget(insn, insn.src(), MemoryFault.ATOMIC_LOAD_FORBIDDEN);
            return;
        }
        Value address = machine.read(insn.src());
        checkAtomicTarget(insn, insn.src(), MemoryFault.ATOMIC_LOAD_FORBIDDEN);
        // The kernel catches faults in ordinary loads alone.
        if (mayFault(address) && machine.has(ACQUIRE_NEEDS_SAFE_POINTER)) {
            throw MemoryFault.ATOMIC_LOAD_FORBIDDEN.refusal(insn.src(), address).about(insn.src());
        }
        load(insn);
    }

    private static boolean isBitwise(int operation) {
        return operation == Opcodes.AND || operation == Opcodes.OR || operation == Opcodes.XOR;
    }

    private void update(Instruction insn) {
        int size = insn.accessBytes();
        if (size < Integer.BYTES) {
            throw InstructionFault.NARROW_ATOMIC.refusal();
        }
        readOperand(insn, insn.src());
        readOperand(insn, insn.dst());
        if (insn.imm() == Opcodes.CMPXCHG) {
            readOperand(insn, 0);
            forbidLeak(0);
        }
        forbidLeak(insn.src());
        checkAtomicTarget(insn, insn.dst(), MemoryFault.ATOMIC_STORE_FORBIDDEN);
        int fetched = Instructions.fetchRegister(insn);
        if (fetched >= 0) {
            machine.define(fetched);
            machine.set(fetched, machine.unknown());
        }
        memory.load(insn.dst(), insn.offset(), size, NO_REGISTER, true);
        if (fetched >= 0) {
            memory.load(insn.dst(), insn.offset(), size, fetched, true);
        }
        Value address = machine.get(insn.dst());
        if (address.is(Region.ARENA) || (address instanceof Pointer && machine.has(ATOMICS_KEEP_POINTER_KIND))) {
            noteAddress(address, false);
        }
        memory.store(insn.dst(), insn.offset(), size, NO_REGISTER, true);
    }

    private void forbidLeak(int register) {
        if (machine.wouldLeak(machine.get(register))) {
            throw MemoryFault.LEAK_INTO_MEMORY.refusal(register).about(register);
        }
    }

    private void checkAtomicTarget(Instruction insn, int register, Fault forbidden) {
        Value address = machine.get(register);
        boolean fetchesBitwise = (insn.imm() & Opcodes.FETCH) != 0 && isBitwise(insn.imm() & ~Opcodes.FETCH);
        if (address.is(Region.CONTEXT)
                || address.isInPacket()
                || address.is(Region.FLOW_KEYS)
                || address.isSocket()
                || (address.is(Region.ARENA) && !machine.has(ARENA_ATOMICS))
                || (address.is(Region.ARENA)
                        && fetchesBitwise
                        && !machine.profile.jitSupports(JitFeature.FETCHING_BITWISE_ARENA_ATOMICS))) {
            throw forbidden.refusal(register, address).about(register);
        }
    }

    /** The 16-byte load, and the legacy packet loads. */
    void loadSpecial(Instruction insn) {
        if (Instructions.isUpperHalf(insn)) {
            throw InstructionFault.HALF_OF_WIDE_LOAD.refusal();
        }
        if (!insn.isWideLoad()) {
            loadFromPacket(insn);
            return;
        }
        Interpreter.requireReserved(insn.offset() == 0, ReservedFieldFault.LD_IMM64);
        machine.define(insn.dst());
        long upper = machine.code.listing().at(machine.index() + 1).imm();
        Value value = switch (insn.src()) {
            case 0 -> machine.number(Bounds.of((upper << Integer.SIZE) | Integer.toUnsignedLong(insn.imm())));
            case Opcodes.PSEUDO_FUNC -> callback(machine.code.subprograms().namedBy(insn, machine.index()));
            default -> machine.code.pseudoLoads().loadedBy(machine.index());
        };
        if (value instanceof Pointer pointer && pointer.offset() != 0) {
            value = machine.placed(pointer, pointer.offset());
        }
        // Where a held lock is known by the id alone, each load of global data needs one.
        if (value instanceof Pointer pointer
                && !machine.has(LOCKS_KNOW_THEIR_OWNER)
                && machine.specialFields(pointer).hasLock()) {
            value = pointer.withId(machine.newId());
        }
        machine.set(insn.dst(), value);
    }

    private Pointer callback(Subprogram subprogram) {
        if (subprogram.typeId == 0) {
            throw InstructionFault.CALLBACK_WITHOUT_INFO.refusal();
        }
        if (subprogram.global) {
            throw InstructionFault.CALLBACK_NOT_STATIC.refusal();
        }
        if (subprogram.index == 0 && machine.has(MAIN_IS_NO_CALLBACK)) {
            throw InstructionFault.CALLBACK_IS_MAIN.refusal();
        }
        return Pointer.to(Region.FUNCTION, new Target.Code(subprogram.index));
    }

    /** These read the packet of r6 by a hidden call, and return from the function if it is too short. */
    private void loadFromPacket(Instruction insn) {
        if (!ProgramFeatures.allowsLdAbs(machine.program)) {
            throw InstructionFault.LD_ABS_FORBIDDEN.refusal();
        }
        for (int depth = machine.state().depth(); depth > 0 && machine.has(NO_PACKET_LOADS_IN_CALLBACKS); depth--) {
            if (machine.state().frame(depth).isSynchronousCallback()) {
                throw FlowFault.LD_ABS_IN_CALLBACK.refusal();
            }
        }
        boolean indirect = insn.mode() == Opcodes.IND;
        Interpreter.requireReserved(
                insn.dst() == 0 && insn.offset() == 0 && (indirect || insn.src() == 0), ReservedFieldFault.LD_ABS);
        Value context = machine.read(PACKET_LOAD_CONTEXT);
        machine.references.checkAtLdAbs();
        if (!context.is(Region.CONTEXT)) {
            throw InstructionFault.LD_ABS_WITHOUT_CONTEXT.refusal().about(PACKET_LOAD_CONTEXT);
        }
        if (indirect) {
            machine.read(insn.src());
        }
        Offsets.checkUnmoved(machine, PACKET_LOAD_CONTEXT, context, false);
        machine.clobberCallerSaved(machine.frame());
        machine.set(0, machine.unknown());
        if (machine.state().depth() > 0 && machine.has(PACKET_LOADS_MAY_RETURN)) {
            calls.mayReturnEarly(machine.number(Bounds.ZERO), false);
        }
    }
}
