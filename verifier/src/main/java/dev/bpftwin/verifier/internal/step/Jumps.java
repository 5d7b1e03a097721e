package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ANYONE_COMPARES_PACKETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COPIES_COUNTED_BEFORE_DECIDING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_BRANCHES_ARE_DEAD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_MAY_GOTO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NON_NULL_NEEDS_ALL_BITS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NON_NULL_NEEDS_SANE_OFFSET;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULLNESS_BY_EQUALITY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_CHECKS_BY_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ON_EITHER_SIDE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_REGISTER_IS_PRECISE;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Relation;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Truth;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.wording.ArithmeticFault;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;
import java.util.List;
import java.util.Objects;

/** Conditional jumps: which branches can be taken, and what each one learns. Predicts {@code check_cond_jmp_op}. */
final class Jumps {
    private final Machine machine;
    private final LinkedRegisters linkedRegisters;
    private final NumberComparisons numbers;
    private final PacketRanges packets;
    private final boolean packetsForAll;

    Jumps(Machine machine) {
        this.machine = machine;
        linkedRegisters = new LinkedRegisters(machine);
        numbers = new NumberComparisons(machine);
        packets = new PacketRanges(machine);
        packetsForAll = machine.has(ANYONE_COMPARES_PACKETS);
    }

    /** The way out is walked first. The loop's body waits, widened against its last round so that it converges. */
    void mayGoto(Instruction insn) {
        if ((insn.src() | insn.dst() | insn.imm()) != 0 || (insn.offset() == 0 && !machine.has(EMPTY_MAY_GOTO))) {
            throw InstructionFault.INVALID_MAY_GOTO.refusal(insn.offset(), insn.imm());
        }
        State body = machine.search.fork(machine.index() + 1, Errno.ENOMEM);
        body.countMayGoto();
        machine.search.widen(body, machine.index(), true);
        machine.continueAt(Instructions.jumpTarget(insn, machine.index()));
    }

    void compare(Instruction insn) {
        Width width = insn.instructionClass() == Opcodes.JMP ? Width.W64 : Width.W32;
        Relation relation = Objects.requireNonNull(Relation.of(insn.operation()));
        Value left;
        Value right;
        if (packetsForAll) {
            left = machine.read(insn.dst(), width == Width.W64);
            right = operand(insn, width, left.isPacketOrEnd());
        } else {
            right = operand(insn, width, false);
            left = machine.read(insn.dst(), width == Width.W64);
        }
        int stackOperands =
                (left.is(Region.STACK) ? 1 << insn.dst() : 0) | (right.is(Region.STACK) ? 1 << insn.src() : 0);
        if (stackOperands != 0) {
            machine.search.noteStackOperands(stackOperands);
        }
        Truth truth = branchTaken(insn, relation, width, left, right);
        if (truth == Truth.SOMETIMES) {
            branch(insn, relation, width, left, right);
        } else {
            linkedRegisters.cutSurplus(insn);
            follow(insn, truth, left, right);
        }
        if (machine.trace.steps) {
            machine.trace.jumped(machine.state(), machine.index(), truth == Truth.SOMETIMES);
        }
    }

    private Value operand(Instruction insn, Width width, boolean mayBePacket) {
        boolean fromRegister = insn.hasRegisterOperand();
        Interpreter.requireReserved((fromRegister ? insn.imm() : insn.src()) == 0, ReservedFieldFault.JMP);
        Value value =
                fromRegister ? machine.read(insn.src(), width == Width.W64) : machine.number(Bounds.of(insn.imm()));
        if (!(mayBePacket && value.isPacketOrEnd())) {
            forbidLeak(insn.src(), value);
        }
        return value;
    }

    private void forbidLeak(int register, Value value) {
        if (machine.wouldLeak(value)) {
            throw ArithmeticFault.COMPARES_POINTER.refusal(register).about(register);
        }
    }

    private Truth branchTaken(Instruction insn, Relation relation, Width width, Value left, Value right) {
        if (left instanceof Scalar && right instanceof Scalar) {
            return numbers.decide(insn, relation, width, left.bounds(), right.bounds());
        }
        if (left.isPacketOrEnd() && right.isPacketOrEnd()) {
            return width == Width.W64
                    ? PacketRanges.branchTaken(relation, (Pointer) left, (Pointer) right)
                    : Truth.SOMETIMES;
        }
        boolean againstNull = (isZero(right, width) && Nullness.isNeverNull(machine, left))
                || (isZero(left, width) && machine.has(NULL_ON_EITHER_SIDE) && Nullness.isNeverNull(machine, right));
        if (!againstNull || (width == Width.W32 && machine.has(NON_NULL_NEEDS_ALL_BITS))) {
            return Truth.SOMETIMES;
        }
        return relation == Relation.EQUAL || relation == Relation.UNEQUAL
                ? Truth.of(relation == Relation.UNEQUAL)
                : Truth.SOMETIMES;
    }

    private static boolean isZero(Value value, Width width) {
        return value instanceof Scalar && width.unsigned(value.bounds().tnum().possible()) == 0;
    }

    /** Goes the one way that is possible. A processor may still guess the other, knowing nothing of the operands. */
    private void follow(Instruction insn, Truth truth, Value left, Value right) {
        if (left instanceof Scalar) {
            machine.markPrecise(insn.dst());
        }
        if (insn.hasRegisterOperand() && right instanceof Scalar) {
            machine.markPrecise(insn.src());
        }
        int target = Instructions.jumpTarget(insn, machine.index());
        if (!machine.allowsPointerLeaks) {
            State guessed = machine.search.fork(truth == Truth.ALWAYS ? machine.index() + 1 : target, Errno.EFAULT);
            guessed.markSpeculative();
            guessed.top().setRegister(insn.dst(), machine.unknown());
            guessed.top().setRegister(insn.hasRegisterOperand() ? insn.src() : insn.dst(), machine.unknown());
        }
        if (truth == Truth.ALWAYS) {
            machine.continueAt(target);
        }
    }

    private void branch(Instruction insn, Relation relation, Width width, Value subject, Value operand) {
        List<Integer> linked = linkedRegisters.collect(insn);
        State taken = machine.search.fork(Instructions.jumpTarget(insn, machine.index()), Errno.EFAULT);
        State passed = machine.state();
        // Some kernels narrow the operands first, and so give back the link that one of them has just lost.
        boolean asBefore = !linked.isEmpty()
                && machine.has(EMPTY_BRANCHES_ARE_DEAD)
                && !machine.has(COPIES_COUNTED_BEFORE_DECIDING);
        Value left = asBefore ? subject : machine.get(insn.dst());
        Value right = asBefore || !insn.hasRegisterOperand() ? operand : machine.get(insn.src());
        if (left instanceof Scalar a && right instanceof Scalar b) {
            numbers.narrow(insn, taken, a, relation, b, width);
        }
        linkedRegisters.sync(insn, taken, linked);
        linkedRegisters.sync(insn, passed, linked);
        if (left instanceof Pointer pointer) {
            if (width == Width.W64
                    && insn.hasRegisterOperand()
                    && isNullCheck(insn, pointer, relation, right)
                    && machine.has(NULL_REGISTER_IS_PRECISE)) {
                machine.markPrecise(insn.src());
            }
            boolean ifTaken = width == Width.W64 && learnOfPointers(insn, taken, pointer, relation, right);
            boolean ifPassed = width == Width.W64 && learnOfPointers(insn, passed, pointer, relation.negated(), right);
            if (!ifTaken || !ifPassed) {
                forbidLeak(insn.dst(), pointer);
            }
        }
    }

    /** Returns whether this is a comparison that anyone may make: with null, or with the packet's end. */
    private boolean learnOfPointers(Instruction insn, State state, Pointer left, Relation relation, Value right) {
        if (right instanceof Pointer other) {
            if (relation == Relation.EQUAL
                    && machine.has(NULLNESS_BY_EQUALITY)
                    && !left.in(Region.BTF_ID)
                    && !other.in(Region.BTF_ID)) {
                inheritNotNull(state, insn.dst(), left, other);
                inheritNotNull(state, insn.src(), other, left);
            }
            return packets.learn(state, insn.dst(), relation, other)
                    || packets.learn(state, insn.src(), relation.mirrored(), left);
        }
        boolean nullCheck = isNullCheck(insn, left, relation, right);
        if (nullCheck) {
            Nullness.decide(machine, state, left, relation == Relation.EQUAL);
        }
        return nullCheck;
    }

    private boolean isNullCheck(Instruction insn, Pointer left, Relation relation, Value right) {
        return left.has(NULLABLE)
                && right.isNull()
                && (relation == Relation.EQUAL || relation == Relation.UNEQUAL)
                && (!insn.hasRegisterOperand() || machine.has(NULL_CHECKS_BY_REGISTER));
    }

    private void inheritNotNull(State state, int register, Pointer pointer, Pointer equal) {
        boolean certain =
                machine.has(NON_NULL_NEEDS_SANE_OFFSET) ? Nullness.isNeverNull(machine, equal) : !equal.has(NULLABLE);
        if (pointer.has(NULLABLE) && certain) {
            state.top().setRegister(register, Nullness.proven(pointer));
        }
    }
}
