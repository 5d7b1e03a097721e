package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENAS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BYTE_SWAPS_KEEP_BITS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CPU_V4;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DOUBLING_CUTS_LINK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FORKED_MASKS_ARE_APPLIED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_SHIFT_BOTH_WAYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_COPIES_ARE_LINKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NARROW_SUMS_CUT_LINK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NEGATED_POINTERS_ARE_NUMBERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NEGATION_KEEPS_RANGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NEGATIVE_ALU_OFFSETS_ARE_RESERVED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISE_SUMS_MARK_OPERAND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHIFTED_LINKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SIGN_MASKS_FORK;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.Operations;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.ArithmeticFault;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;
import java.util.List;

/** Moves, and arithmetic on numbers. Predicts {@code check_alu_op} and {@code adjust_reg_min_max_vals}. */
final class Alu {
    /** The offset that makes a division signed. */
    private static final int SIGNED = 1;

    private static final int CAST = 1;
    private static final int TO_KERNEL_SPACE = 1;
    private static final int TO_USER_SPACE = 1 << 16;

    private final Machine machine;
    private final PointerArithmetic pointers;

    Alu(Machine machine, Memory memory) {
        this.machine = machine;
        pointers = new PointerArithmetic(machine, memory);
    }

    void run(Instruction insn) {
        Width width = insn.instructionClass() == Opcodes.ALU64 ? Width.W64 : Width.W32;
        switch (insn.operation()) {
            case Opcodes.MOV -> move(insn, width);
            case Opcodes.NEG, Opcodes.END -> unary(insn, width);
            default -> binary(insn, width);
        }
        machine.checkInvariants(insn.dst(), Phrase.IN_ALU);
    }

    private void unary(Instruction insn, Width width) {
        boolean negates = insn.operation() == Opcodes.NEG;
        boolean validImmediate = negates
                ? insn.imm() == 0
                : insn.imm() == Short.SIZE || insn.imm() == Integer.SIZE || insn.imm() == Long.SIZE;
        Interpreter.requireReserved(
                insn.src() == 0 && insn.offset() == 0 && validImmediate,
                negates ? ReservedFieldFault.NEG : ReservedFieldFault.END);
        Value value = machine.read(insn.dst(), negates ? width == Width.W64 : insn.imm() == Long.SIZE);
        forbidLeak(insn.dst(), ArithmeticFault.UNARY_ON_POINTER);
        if (negates
                && value instanceof Pointer
                && machine.has(NEGATION_KEEPS_RANGES)
                && !machine.has(NEGATED_POINTERS_ARE_NUMBERS)) {
            throw new Undecided(
                    "this kernel takes a negated pointer for a pointer to nothing, and may crash on its use");
        }
        machine.define(insn.dst());
        Scalar result = machine.unknown();
        if (value instanceof Scalar number && machine.has(negates ? NEGATION_KEEPS_RANGES : BYTE_SWAPS_KEEP_BITS)) {
            result = negates
                    ? machine.number(machine.domain.apply(Opcodes.SUB, width, Bounds.ZERO, value.bounds()))
                    : reorder(insn, width, number);
        }
        machine.set(insn.dst(), result);
    }

    /** The modelled machines are little-endian. */
    private Scalar reorder(Instruction insn, Width width, Scalar number) {
        boolean swaps = width == Width.W64 || insn.hasRegisterOperand();
        Bounds bounds =
                swaps ? Bounds.unbounded(number.bounds().tnum().reversed(insn.imm() / Byte.SIZE)) : number.bounds();
        if (insn.imm() == Long.SIZE) {
            return (swaps ? machine.unlinked(number) : number).with(machine.domain.sync(bounds));
        }
        return machine.unlinked(number)
                .with(machine.domain.sync(machine.domain.truncate(bounds, insn.imm() / Byte.SIZE)));
    }

    private void forbidLeak(int register, Fault leak) {
        if (machine.wouldLeak(machine.get(register))) {
            throw leak.refusal(register).about(register);
        }
    }

    private void move(Instruction insn, Width width) {
        if (!insn.hasRegisterOperand()) {
            Interpreter.requireReserved(insn.src() == 0 && insn.offset() == 0, ReservedFieldFault.MOV);
            machine.define(insn.dst());
            machine.set(insn.dst(), machine.number(Bounds.of(width.unsigned(insn.imm()))));
            return;
        }
        int bits = insn.offset();
        boolean casts = width == Width.W64 && bits == CAST && machine.has(ARENAS);
        if (casts) {
            checkCast(insn);
        } else {
            boolean extendsSign =
                    (bits == Byte.SIZE || bits == Short.SIZE || (bits == Integer.SIZE && width == Width.W64))
                            && machine.has(CPU_V4);
            Interpreter.requireReserved(insn.imm() == 0 && (bits == 0 || extendsSign), ReservedFieldFault.MOV);
        }
        Value source = machine.read(insn.src(), width == Width.W64);
        machine.define(insn.dst());
        Value result;
        if (casts) {
            result = insn.imm() == TO_KERNEL_SPACE ? Pointer.to(Region.ARENA).at(0, Bounds.UNKNOWN) : machine.unknown();
        } else if (width == Width.W64 && bits == 0) {
            result = source instanceof Scalar scalar ? machine.linkForCopy(insn.src(), scalar) : source;
        } else {
            forbidLeak(
                    insn.src(),
                    width == Width.W64
                            ? ArithmeticFault.SIGN_EXTENDS_POINTER
                            : ArithmeticFault.PARTIAL_COPY_OF_POINTER);
            Scalar part =
                    source instanceof Scalar scalar ? copyPart(insn.src(), scalar, bits, width) : machine.unknown();
            result = width == Width.W64 ? part : part.with(machine.domain.lowerHalf(part.bounds()));
        }
        machine.set(insn.dst(), result);
    }

    private void checkCast(Instruction insn) {
        if (insn.imm() != TO_KERNEL_SPACE && insn.imm() != TO_USER_SPACE) {
            throw InstructionFault.CAST_BETWEEN_OTHER_SPACES.refusal();
        }
        if (!machine.code.pseudoLoads().maps().has(MapType.ARENA)) {
            throw InstructionFault.CAST_WITHOUT_ARENA.refusal();
        }
    }

    /** A copy that changes no value stays linked to its source. */
    private Scalar copyPart(int register, Scalar source, int signedBits, Width width) {
        boolean unchanged = source.bounds().fitsInBits(signedBits == 0 ? Integer.SIZE : signedBits - 1)
                && machine.has(NARROW_COPIES_ARE_LINKED);
        Scalar copy = unchanged ? machine.linkForCopy(register, source) : machine.unlinked(source);
        return signedBits == 0 ? copy : copy.with(machine.domain.signExtend(copy.bounds(), signedBits, width));
    }

    private void binary(Instruction insn, Width width) {
        int operation = insn.operation();
        boolean divides = Operations.divides(operation);
        boolean fromRegister = insn.hasRegisterOperand();
        Interpreter.requireReserved(
                (fromRegister ? insn.imm() : insn.src()) == 0 && allowsOffset(insn.offset(), divides),
                ReservedFieldFault.ALU);
        Value source =
                fromRegister ? machine.read(insn.src(), width == Width.W64) : machine.number(Bounds.of(insn.imm()));
        Value target = machine.read(insn.dst(), width == Width.W64);
        if (!fromRegister && divides && insn.imm() == 0) {
            throw ArithmeticFault.DIVISION_BY_ZERO.refusal();
        }
        if (!fromRegister && Operations.shifts(operation) && (insn.imm() < 0 || insn.imm() >= width.bits())) {
            throw ArithmeticFault.INVALID_SHIFT.refusal(insn.imm());
        }
        machine.define(insn.dst());
        if (width == Width.W64) {
            pointers.noteOperands(target, source);
        }
        if (target instanceof Scalar copy && copy.link().exists() && !machine.has(SHIFTED_LINKS)) {
            // The link is cut before precision could spread along it.
            machine.set(insn.dst(), machine.unlinked(copy));
        }
        if (target instanceof Scalar left && source instanceof Scalar right) {
            if (fromRegister && left.precise() && machine.has(PRECISE_SUMS_MARK_OPERAND)) {
                machine.markPrecise(insn.src());
            }
            machine.set(insn.dst(), compute(insn, width, left, right.bounds()));
        } else {
            pointers.run(insn, target, source);
        }
    }

    private boolean allowsOffset(int offset, boolean divides) {
        return offset == 0
                || (machine.has(CPU_V4)
                        && (offset < 0
                                ? !machine.has(NEGATIVE_ALU_OFFSETS_ARE_RESERVED)
                                : offset == SIGNED && divides));
    }

    private Scalar compute(Instruction insn, Width width, Scalar given, Bounds right) {
        int operation = insn.operation();
        if (!machine.domain.tracks(operation, width, right)) {
            return machine.unknown();
        }
        pointers.noteNumbers(insn);
        boolean masks = operation == Opcodes.AND || operation == Opcodes.OR;
        Scalar left =
                masks && right.isConstant() && machine.has(SIGN_MASKS_FORK) ? splitSignMask(insn.dst(), given) : given;
        if (machine.domain.startsAfresh(operation, width, right)) {
            return machine.unknown().with(machine.domain.apply(operation, width, left.bounds(), right));
        }
        Bounds result = Operations.divides(operation)
                ? machine.domain.divide(operation, insn.offset() == SIGNED, width, left.bounds(), right)
                : machine.domain.apply(operation, width, left.bounds(), right);
        boolean madeConstant = (masks || operation == Opcodes.XOR) && right.isConstant() && result.isConstant();
        if (madeConstant) {
            return Scalar.of(result, left.precise());
        }
        return new Scalar(result, linkAfter(insn, width, left, right, result), left.precise(), left.wasPointerTo());
    }

    /** Compilers select without a branch by masking with 0 or -1. Each is checked apart: here -1, and 0 later. */
    private Scalar splitSignMask(int register, Scalar value) {
        for (Width width : List.of(Width.W64, Width.W32)) {
            if (value.bounds().at(width).smin() == -1
                    && value.bounds().at(width).smax() == 0) {
                Scalar base = width == Width.W64 ? machine.unknown() : value;
                machine.search
                        .fork(machine.has(FORKED_MASKS_ARE_APPLIED) ? machine.index() : machine.next(), Errno.E2BIG)
                        .top()
                        .setRegister(register, base.with(value.bounds().assign(width, 0)));
                return base.with(value.bounds().assign(width, -1));
            }
        }
        return value;
    }

    /** A copy stays linked through one addition of a constant, so that a test of a counter narrows its old value too. */
    private Link linkAfter(Instruction insn, Width width, Scalar left, Bounds right, Bounds result) {
        Link link = left.link();
        boolean doubles = insn.hasRegisterOperand() && insn.src() == insn.dst();
        Bounds operand = doubles ? result : right;
        boolean bothWays = machine.has(LINKS_SHIFT_BOTH_WAYS);
        boolean adds = insn.operation() == Opcodes.ADD;
        Width shift = machine.has(NARROW_SUMS_CUT_LINK) ? width : Width.W64;
        boolean shifts = bothWays ? adds || insn.operation() == Opcodes.SUB : adds && shift == Width.W64;
        if (!link.exists()
                || !shifts
                || !operand.isConstant(width)
                || !machine.bpfCapable
                || !machine.has(SHIFTED_LINKS)
                || (doubles && machine.has(DOUBLING_CUTS_LINK))) {
            return machine.cutLink(link);
        }
        long constant = width.signed(operand.tnum().value());
        long delta = adds ? constant : -constant;
        boolean fits = constant == (int) constant
                && delta == (int) delta
                && (bothWays || delta >= 0)
                && (shift == Width.W64 || left.bounds().fitsInBits(Integer.SIZE));
        return fits && !link.shifted() ? new Link(link.id(), shift, (int) delta) : Link.NONE;
    }
}
