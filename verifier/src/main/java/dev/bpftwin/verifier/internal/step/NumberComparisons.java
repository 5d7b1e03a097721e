package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_BRANCHES_ARE_DEAD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.IMMEDIATES_STAY_FIXED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RANGE_COMPARISONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SELF_COMPARISONS_ARE_DECIDED;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.RangeDomain;
import dev.bpftwin.verifier.internal.value.Relation;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Truth;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.wording.Phrase;

/**
 * Jumps on two numbers: whether the answer is known, and else what each branch knows of the operands. Predicts
 * {@code is_scalar_branch_taken}, {@code simulate_both_branches_taken} and {@code reg_set_min_max}.
 */
final class NumberComparisons {
    private final Machine machine;

    NumberComparisons(Machine machine) {
        this.machine = machine;
    }

    private static boolean isWithItself(Instruction insn) {
        return insn.hasRegisterOperand() && insn.src() == insn.dst();
    }

    Truth decide(Instruction insn, Relation relation, Width width, Bounds left, Bounds right) {
        if (isWithItself(insn) && machine.has(SELF_COMPARISONS_ARE_DECIDED)) {
            return withItself(relation, width, left);
        }
        Truth truth = machine.domain.branchTaken(relation, width, left, right);
        if (truth != Truth.SOMETIMES || !machine.has(EMPTY_BRANCHES_ARE_DEAD)) {
            return truth;
        }
        if (machine.domain.refine(relation.negated(), width, left, right).isEmpty()) {
            return Truth.ALWAYS;
        }
        return machine.domain.refine(relation, width, left, right).isEmpty() ? Truth.NEVER : Truth.SOMETIMES;
    }

    private static Truth withItself(Relation relation, Width width, Bounds bounds) {
        return switch (relation) {
            case EQUAL, AT_MOST, AT_LEAST, SIGNED_AT_MOST, SIGNED_AT_LEAST -> Truth.ALWAYS;
            case UNEQUAL, BELOW, ABOVE, SIGNED_BELOW, SIGNED_ABOVE -> Truth.NEVER;
            case SHARES_BITS, SHARES_NO_BITS -> {
                boolean constant = bounds.isConstant(width);
                boolean mayBeZero = constant
                        ? width.unsigned(bounds.constant()) == 0
                        : bounds.at(width).smin() <= 0 && bounds.at(width).smax() >= 0;
                yield mayBeZero && !constant
                        ? Truth.SOMETIMES
                        : Truth.of(mayBeZero == (relation == Relation.SHARES_NO_BITS));
            }
        };
    }

    /** Narrows the operands in the state that jumps, and in the running one, which does not. */
    void narrow(Instruction insn, State taken, Scalar left, Relation relation, Scalar right, Width width) {
        if (insn.hasRegisterOperand() || machine.has(IMMEDIATES_STAY_FIXED) || !machine.has(RANGE_COMPARISONS)) {
            narrow(insn, taken.top(), left, relation, right, width, true);
            narrow(insn, machine.frame(), left, relation.negated(), right, width, false);
        } else {
            narrowSharingImmediate(insn, taken, left, relation, right.bounds(), width);
        }
    }

    private void narrow(
            Instruction insn, Frame frame, Scalar left, Relation relation, Scalar right, Width width, boolean taken) {
        Phrase first = taken ? Phrase.IN_TAKEN_LEFT : Phrase.IN_PASSED_LEFT;
        Phrase second = taken ? Phrase.IN_TAKEN_RIGHT : Phrase.IN_PASSED_RIGHT;
        if (isWithItself(insn)) {
            Bounds both = machine.has(SELF_COMPARISONS_ARE_DECIDED)
                    ? left.bounds()
                    : machine.domain.refineAgainstItself(relation, width, left.bounds());
            frame.setRegister(insn.dst(), left.with(machine.checked(machine.checked(both, first), second)));
            return;
        }
        RangeDomain.Sides sides = machine.domain.refine(relation, width, left.bounds(), right.bounds());
        frame.setRegister(insn.dst(), left.with(machine.checked(sides.left(), first)));
        Bounds other = machine.checked(sides.right(), second);
        if (insn.hasRegisterOperand()) {
            frame.setRegister(insn.src(), right.with(other));
        }
    }

    /** Where falling through is impossible, that spoils the immediate, and the jump is narrowed by what is left of it. */
    private void narrowSharingImmediate(
            Instruction insn, State taken, Scalar left, Relation relation, Bounds immediate, Width width) {
        RangeDomain.Sides ifPassed = machine.domain.refine(relation.negated(), width, left.bounds(), immediate);
        RangeDomain.Sides ifTaken = machine.domain.refine(relation, width, left.bounds(), ifPassed.right());
        taken.top().setRegister(insn.dst(), left.with(machine.checked(ifTaken.left(), Phrase.IN_TAKEN_LEFT)));
        Bounds spoilt = machine.checked(ifTaken.right(), Phrase.IN_TAKEN_RIGHT);
        machine.frame().setRegister(insn.dst(), left.with(machine.checked(ifPassed.left(), Phrase.IN_PASSED_LEFT)));
        machine.checked(spoilt, Phrase.IN_PASSED_RIGHT);
    }
}
