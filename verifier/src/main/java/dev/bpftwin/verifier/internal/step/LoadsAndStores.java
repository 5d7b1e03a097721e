package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.kernel.RejectionKind.CONTEXT_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.CONTROL_FLOW;
import static dev.bpftwin.kernel.RejectionKind.MALFORMED_INSTRUCTION;
import static dev.bpftwin.kernel.RejectionKind.MEMORY_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_RELEASE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ATOMICS_KEEP_POINTER_KIND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCKS_KNOW_THEIR_OWNER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAIN_IS_NO_CALLBACK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MIXED_TRUST_LOADS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKET_LOADS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_LOADS_MAY_RETURN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STORES_TO_CONTEXT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY;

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
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** Loads, stores and atomic instructions. */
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
        machine.checkInvariants(insn.dst(), atomic ? "atomic_load" : "ldx");
    }

    void store(Instruction insn) {
        if (Instructions.isAtomic(insn)) {
            atomic(insn);
        } else if (insn.instructionClass() == Opcodes.STX) {
            Interpreter.requireReserved(insn.imm() == 0, "BPF_STX");
            storeRegister(insn, false);
        } else {
            Interpreter.requireReserved(insn.src() == 0, "BPF_ST");
            Value address = machine.read(insn.dst());
            boolean toAnyMemory = machine.has(STORES_TO_CONTEXT);
            if (address.is(Region.CONTEXT) && !toAnyMemory) {
                throw Refusal.denied(CONTEXT_ACCESS, "BPF_ST stores into R%d ctx is not allowed\n", insn.dst());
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
                insn.accessBytes() == 8
                        || register >= Instructions.REGISTERS
                        || !(machine.get(register) instanceof Scalar));
    }

    /** The kernel rewrites some accesses for the kind of pointer, so an instruction must see that kind on all paths. */
    private void noteAddress(Value address, boolean anyTrust) {
        Pointer pointer = (Pointer) address;
        Pointer first = machine.aux.accessedThrough[machine.index];
        if (first == null) {
            machine.aux.accessedThrough[machine.index] = pointer;
        } else if (!pointer.is(first.region(), first.qualifiers()) && (isRewritten(pointer) || isRewritten(first))) {
            if (!anyTrust || !isProbed(pointer) || !isProbed(first)) {
                throw Refusal.invalid(MEMORY_ACCESS, "same insn cannot be used with different pointers\n");
            }
            machine.aux.accessedThrough[machine.index] = pointer.in(Region.MEMORY) ? pointer : first;
        }
    }

    private static boolean isRewritten(Pointer pointer) {
        return pointer.isSocket()
                || pointer.in(Region.CONTEXT)
                || pointer.in(Region.BTF_ID)
                || pointer.in(Region.ARENA);
    }

    private boolean isProbed(Pointer pointer) {
        return pointer.in(Region.BTF_ID) || (pointer.in(Region.MEMORY) && machine.has(UNTRUSTED_MEMORY));
    }

    private void atomic(Instruction insn) {
        int operation = insn.imm() & ~Opcodes.FETCH;
        boolean ordered = machine.has(ACQUIRE_RELEASE);
        if (ordered && insn.imm() == Opcodes.LOAD_ACQUIRE) {
            load(insn);
            checkAtomicTarget(insn, insn.src(), "loads from");
        } else if (ordered && insn.imm() == Opcodes.STORE_RELEASE) {
            storeRegister(insn, true);
            checkAtomicTarget(insn, insn.dst(), "stores into");
        } else if (insn.imm() == Opcodes.XCHG
                || insn.imm() == Opcodes.CMPXCHG
                || operation == Opcodes.ADD
                || isBitwise(operation)) {
            update(insn);
        } else {
            throw Refusal.invalid(MALFORMED_INSTRUCTION, "BPF_ATOMIC uses invalid atomic opcode %02x\n", insn.imm());
        }
    }

    private static boolean isBitwise(int operation) {
        return operation == Opcodes.AND || operation == Opcodes.OR || operation == Opcodes.XOR;
    }

    private void update(Instruction insn) {
        int size = insn.accessBytes();
        if (size < 4) {
            throw Refusal.invalid(MALFORMED_INSTRUCTION, "invalid atomic operand size\n");
        }
        readOperand(insn, insn.src());
        readOperand(insn, insn.dst());
        if (insn.imm() == Opcodes.CMPXCHG) {
            readOperand(insn, 0);
            forbidLeak(0);
        }
        forbidLeak(insn.src());
        checkAtomicTarget(insn, insn.dst(), "stores into");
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
            throw Refusal.denied(POINTER_LEAK, "R%d leaks addr into mem\n", register)
                    .about(register);
        }
    }

    private void checkAtomicTarget(Instruction insn, int register, String verb) {
        Value address = machine.get(register);
        boolean fetchesBitwise = (insn.imm() & Opcodes.FETCH) != 0 && isBitwise(insn.imm() & ~Opcodes.FETCH);
        if (address.is(Region.CONTEXT)
                || address.isInPacket()
                || address.is(Region.FLOW_KEYS)
                || address.isSocket()
                || (address.is(Region.ARENA)
                        && fetchesBitwise
                        && !machine.profile.jitSupports(JitFeature.FETCHING_BITWISE_ARENA_ATOMICS))) {
            throw Refusal.denied(
                            MEMORY_ACCESS,
                            "BPF_ATOMIC %s R%d %s is not allowed\n",
                            verb,
                            register,
                            machine.notation.type(address))
                    .about(register);
        }
    }

    /** The 16-byte load, and the legacy packet loads. */
    void loadSpecial(Instruction insn) {
        if (!insn.isWideLoad()) {
            loadFromPacket(insn);
            return;
        }
        Interpreter.requireReserved(insn.offset() == 0, "BPF_LD_IMM64");
        machine.define(insn.dst());
        long upper = machine.code.listing().at(machine.index + 1).imm();
        Value value = switch (insn.src()) {
            case 0 -> machine.number(Bounds.of((upper << 32) | Integer.toUnsignedLong(insn.imm())));
            case Opcodes.PSEUDO_FUNC -> callback(machine.code.subprograms().namedBy(insn, machine.index));
            default -> machine.code.pseudoLoads().loadedBy(machine.index);
        };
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
            throw Refusal.invalid(TYPE_INFO, "missing btf func_info\n");
        }
        if (subprogram.global) {
            throw Refusal.invalid(TYPE_INFO, "callback function not static\n");
        }
        if (subprogram.index == 0 && machine.has(MAIN_IS_NO_CALLBACK)) {
            throw Refusal.invalid(CONTROL_FLOW, "callback function cannot be the main program\n");
        }
        return Pointer.to(Region.FUNCTION, new Target.Code(subprogram.index));
    }

    /** These read the packet of r6 by a hidden call, and return from the function if it is too short. */
    private void loadFromPacket(Instruction insn) {
        if (!ProgramFeatures.allowsLdAbs(machine.program)) {
            throw Refusal.invalid(PACKET_ACCESS, "BPF_LD_[ABS|IND] instructions not allowed for this program type\n");
        }
        for (int depth = machine.state.depth(); depth > 0 && machine.has(NO_PACKET_LOADS_IN_CALLBACKS); depth--) {
            if (machine.state.frame(depth).isSynchronousCallback()) {
                throw Refusal.invalid(CONTROL_FLOW, "cannot use BPF_LD_[ABS|IND] within callback\n");
            }
        }
        boolean indirect = insn.mode() == Opcodes.IND;
        Interpreter.requireReserved(
                insn.dst() == 0 && insn.offset() == 0 && (indirect || insn.src() == 0), "BPF_LD_[ABS|IND]");
        Value context = machine.read(PACKET_LOAD_CONTEXT);
        machine.references.checkAtLdAbs();
        if (!context.is(Region.CONTEXT)) {
            throw Refusal.invalid(PACKET_ACCESS, "at the time of BPF_LD_ABS|IND R6 != pointer to skb\n")
                    .about(PACKET_LOAD_CONTEXT);
        }
        if (indirect) {
            machine.read(insn.src());
        }
        Offsets.checkUnmoved(machine, PACKET_LOAD_CONTEXT, context, false);
        machine.clobberCallerSaved(machine.frame());
        machine.set(0, machine.unknown());
        if (machine.state.depth() > 0 && machine.has(PACKET_LOADS_MAY_RETURN)) {
            calls.mayReturnEarly(machine.number(Bounds.ZERO), false);
        }
    }
}
