package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_ARITHMETIC_IS_EXCLUSIVE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_AS_ADDEND;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPOSED_POINTER_TYPES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FLOW_KEYS_AT_CONSTANT_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MOVING_CLEARS_PACKET_END_MARK;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_OFFSETS_KEEP_THEIR_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SUM_INHERITS_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.ArithmeticFault;
import java.util.BitSet;
import java.util.List;

/**
 * Arithmetic in which an operand is a pointer. Predicts {@code adjust_ptr_min_max_vals} and
 * {@code check_reg_sane_offset}.
 */
final class PointerArithmetic {
    private static final List<String> OPERATORS =
            List.of("+=", "-=", "*=", "/=", "|=", "&=", "<<=", ">>=", "neg", "%=", "^=", "=", "s>>=");

    private final Machine machine;
    private final AluSanitizer sanitizer;
    private final boolean folded;
    private final boolean hasArena;
    private final BitSet sawArena = new BitSet();
    private final BitSet sawNoArena = new BitSet();

    PointerArithmetic(Machine machine, Memory memory) {
        this.machine = machine;
        sanitizer = new AluSanitizer(machine, memory);
        folded = machine.has(FOLDED_OFFSETS);
        hasArena = machine.code.pseudoLoads().maps().has(MapType.ARENA);
    }

    /** A 64-bit instruction on an arena pointer is rewritten to 32 bits, which would spoil any other operand. */
    void noteOperands(Value target, Value source) {
        if (hasArena) {
            int index = machine.index();
            (target.is(Region.ARENA) || source.is(Region.ARENA) ? sawArena : sawNoArena).set(index);
            if (sawArena.get(index) && sawNoArena.get(index) && machine.has(ARENA_ARITHMETIC_IS_EXCLUSIVE)) {
                throw ArithmeticFault.WITH_AND_WITHOUT_ARENA.refusal();
            }
        }
    }

    /** An instruction that works on numbers here cannot get a pointer's mask on another path. */
    void noteNumbers(Instruction insn) {
        sanitizer.noteNumbers(insn);
    }

    void run(Instruction insn, Value target, Value source) {
        int dst = insn.dst();
        // An arena is surrounded by guard pages, and only the lower half of a pointer into it is used.
        if (target.is(Region.ARENA)) {
            return;
        }
        if (source.is(Region.ARENA) && machine.has(ARENA_AS_ADDEND)) {
            takePlaceOfSource(insn);
            machine.set(dst, source);
        } else if (target instanceof Pointer pointer && source instanceof Scalar step) {
            if (insn.hasRegisterOperand()) {
                machine.markPrecise(insn.src());
            }
            machine.set(dst, move(insn, pointer, step, true));
        } else if (target instanceof Scalar step && source instanceof Pointer pointer) {
            machine.markPrecise(dst);
            machine.set(dst, move(insn, pointer, step, false));
        } else if (insn.operation() == Opcodes.SUB && machine.allowsPointerLeaks) {
            machine.set(dst, machine.unknown());
        } else {
            throw ArithmeticFault.TWO_POINTERS
                    .refusal(insn.dst(), operator(insn))
                    .about(insn.dst());
        }
    }

    private void takePlaceOfSource(Instruction insn) {
        machine.usage.moved(machine.frame(), insn.src(), machine.frame(), insn.dst());
    }

    private static String operator(Instruction insn) {
        return OPERATORS.get(insn.operation() >> 4);
    }

    private Value move(Instruction insn, Pointer pointer, Scalar step, boolean inPlace) {
        if (step.bounds().isImpossible(Width.W64)) {
            return machine.unknown();
        }
        if (insn.instructionClass() != Opcodes.ALU64) {
            if (insn.operation() == Opcodes.SUB && machine.allowsPointerLeaks) {
                return machine.unknown();
            }
            throw ArithmeticFault.NARROW_POINTER.refusal(insn.dst()).about(insn.dst());
        }
        if (Nullness.inUse(machine, pointer).has(NULLABLE)) {
            Fault fault = pointer.in(Region.MAP_VALUE) || machine.has(COMPOSED_POINTER_TYPES)
                    ? ArithmeticFault.NULLABLE_POINTER
                    : ArithmeticFault.IMMOVABLE_NULLABLE_POINTER;
            throw fault.refusal(insn.dst(), pointer).about(inPlace ? insn.dst() : insn.src());
        }
        if (pointer.in(Region.MEMORY) && pointer.has(UNTRUSTED) && machine.has(UNTRUSTED_MEMORY)) {
            return inPlace || machine.has(SUM_INHERITS_POINTER) ? pointer : step;
        }
        if (!isMovable(pointer, step.bounds(), insn.operation())) {
            throw ArithmeticFault.IMMOVABLE_POINTER.refusal(insn.dst(), pointer).about(insn.dst());
        }
        checkSane(pointer, folded ? 0 : step.link().delta(), step.bounds(), inPlace ? insn.src() : insn.dst());
        checkSane(pointer, inPlace ? insn.dst() : insn.src());
        Pointer start = inPlace ? pointer : asResult(insn, pointer);
        Speculation.Mask mask = sanitizer.before(insn, pointer, step.bounds(), inPlace);
        Pointer moved = moved(insn, start, step.bounds(), inPlace);
        checkSane(moved, insn.dst());
        Pointer result = moved.bounds().isExact() ? moved : moved.at(moved.offset(), synced(moved, step.bounds()));
        sanitizer.after(insn, result, mask);
        return result;
    }

    /** A packet's range was proved for the greatest offset, which must then not shrink by more than the pointer moved. */
    private Bounds synced(Pointer moved, Bounds step) {
        boolean keepsRange = moved.isInPacket()
                && (step.isConstant() || moved.packetRange() > 0)
                && machine.has(PACKET_OFFSETS_KEEP_THEIR_RANGE);
        return keepsRange ? machine.domain.fitLowRange(moved.bounds()) : machine.domain.sync(moved.bounds());
    }

    /** Some kernels build the sum in the number's register, and leave the pointer's reference and frame behind. */
    private Pointer asResult(Instruction insn, Pointer pointer) {
        if (machine.has(SUM_INHERITS_POINTER)) {
            takePlaceOfSource(insn);
            return pointer;
        }
        return (pointer.in(Region.STACK) ? pointer.with(new Target.InFrame(0)) : pointer).withReference(0);
    }

    private boolean isMovable(Pointer pointer, Bounds step, int operation) {
        return switch (pointer.region()) {
            case FLOW_KEYS -> step.isConstant() || !machine.has(FLOW_KEYS_AT_CONSTANT_OFFSETS);
            case MAP -> step.isZero() && operation == Opcodes.ADD;
            case PACKET_END, SOCKET, SOCK_COMMON, TCP_SOCK, XDP_SOCK, ARENA, INSTRUCTION -> false;
            default -> true;
        };
    }

    private void checkSane(Pointer pointer, int register) {
        Bounds bounds = pointer.bounds();
        if (!folded) {
            checkSane(pointer, pointer.offset(), bounds, register);
            return;
        }
        long least = bounds.isConstant() && isTooFar(bounds.constant()) ? bounds.constant() : bounds.smin();
        if (isTooFar(least)) {
            throw ArithmeticFault.OFFSET_TOO_FAR.refusal(pointer, least).about(register);
        }
    }

    private static void checkSane(Pointer pointer, long fixed, Bounds variable, int register) {
        if (variable.isConstant() && isTooFar(variable.constant())) {
            throw ArithmeticFault.CONSTANT_TOO_FAR
                    .refusal(pointer, variable.constant())
                    .about(register);
        }
        if (isTooFar(fixed)) {
            throw ArithmeticFault.OFFSET_TOO_FAR.refusal(pointer, fixed).about(register);
        }
        if (variable.smin() == Long.MIN_VALUE) {
            throw ArithmeticFault.UNBOUNDED_MIN.refusal(pointer).about(register);
        }
        if (isTooFar(variable.smin())) {
            throw ArithmeticFault.MIN_TOO_FAR.refusal(variable.smin(), pointer).about(register);
        }
    }

    private static boolean isTooFar(long offset) {
        return offset >= Limits.MAX_OFFSET || offset <= -Limits.MAX_OFFSET;
    }

    private Pointer moved(Instruction insn, Pointer pointer, Bounds step, boolean inPlace) {
        boolean forward = insn.operation() == Opcodes.ADD;
        if (!forward) {
            checkSubtraction(insn, pointer, inPlace);
        }
        Pointer moved = step.isConstant()
                ? movedBy(pointer, step, forward)
                : pointer.at(pointer.offset(), machine.domain.movedPointer(pointer.bounds(), step, forward));
        if (!pointer.isInPacket()) {
            return moved;
        }
        if (pointer.packetRange() < 0 && machine.has(MOVING_CLEARS_PACKET_END_MARK)) {
            moved = moved.with(new Target.InPacket(0));
        }
        if (step.isConstant()) {
            return moved;
        }
        // It has a new base, and what was proved of the packet's length still holds only if that lies further back.
        return (forward || step.smin() < 0 ? moved.with(new Target.InPacket(0)) : moved).withId(machine.newId());
    }

    private Pointer movedBy(Pointer pointer, Bounds constant, boolean forward) {
        long distance = forward ? constant.constant() : -constant.constant();
        Bounds variable = pointer.bounds();
        if (!folded) {
            return pointer.at(
                    pointer.offset() + (int) distance, variable.isExact() ? variable : variable.withoutLowRange());
        }
        return pointer.at(
                0,
                variable.isExact()
                        ? Bounds.of(variable.constant() + distance)
                        : machine.domain.movedPointer(variable, constant, forward));
    }

    private static void checkSubtraction(Instruction insn, Pointer pointer, boolean inPlace) {
        int operation = insn.operation();
        if (operation == Opcodes.AND || operation == Opcodes.OR || operation == Opcodes.XOR) {
            throw ArithmeticFault.BITWISE_ON_POINTER
                    .refusal(insn.dst(), operator(insn))
                    .about(insn.dst());
        }
        if (operation != Opcodes.SUB) {
            throw ArithmeticFault.OPERATOR_ON_POINTER
                    .refusal(insn.dst(), operator(insn))
                    .about(insn.dst());
        }
        if (!inPlace) {
            throw ArithmeticFault.SCALAR_MINUS_POINTER.refusal(insn.dst()).about(insn.dst());
        }
        if (pointer.is(Region.STACK)) {
            throw ArithmeticFault.SUBTRACTS_FROM_STACK.refusal(insn.dst()).about(insn.dst());
        }
    }
}
