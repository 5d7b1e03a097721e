package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.code.Constant.Kind;
import dev.bpftwin.verifier.internal.map.ModelMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The numbers, maps and functions that registers hold on every path, as far as a few kinds of instruction show them.
 * Predicts {@code bpf_compute_const_regs}.
 */
public final class Constants {
    /** As many as an instruction can name. */
    private static final int REGISTERS = 16;

    private final Code code;
    private final Listing listing;
    private final List<ModelMap> maps;

    /** Instructions share a row until one changes it, so a row is never changed in place. */
    private final Constant[] @Nullable [] before;

    public Constants(Code code, FlowGraph graph) {
        this.code = code;
        listing = code.listing();
        maps = code.pseudoLoads().maps().all();
        before = new Constant[listing.size()][];
        Constant[] unknown = new Constant[REGISTERS];
        Arrays.fill(unknown, Constant.UNKNOWN);
        for (Subprogram subprogram : code.subprograms().all()) {
            before[subprogram.start] = unknown;
            int[] order = graph.postorder(subprogram);
            boolean changed = true;
            while (changed) {
                changed = false;
                for (int position = order.length - 1; position >= 0; position--) {
                    Constant[] after = after(order[position]);
                    for (int successor : graph.successors(order[position])) {
                        changed |= arrive(successor, after);
                    }
                }
            }
        }
    }

    /** Returns the number in a register before an instruction. The kernel keeps only those that fit 32 bits. */
    public OptionalLong number(int index, int register) {
        Constant held = held(index, register);
        return held.isNumber() && held.value() >>> Integer.SIZE == 0
                ? OptionalLong.of(held.value())
                : OptionalLong.empty();
    }

    public @Nullable ModelMap map(int index, int register) {
        Constant held = held(index, register);
        return held.kind() == Kind.MAP ? maps.get(held.map()) : null;
    }

    public @Nullable Subprogram function(int index, int register) {
        Constant held = held(index, register);
        return held.kind() == Kind.FUNCTION ? code.subprograms().get((int) held.value()) : null;
    }

    private Constant held(int index, int register) {
        Constant[] row = before[index];
        return row == null || register >= Instructions.FRAME_POINTER ? Constant.UNKNOWN : row[register];
    }

    /** Tells whether an edge has brought something new. */
    private boolean arrive(int index, Constant[] incoming) {
        Constant[] known = before[index];
        if (known == null) {
            before[index] = incoming;
            return true;
        }
        boolean changed = false;
        for (int register = 0; register < Instructions.REGISTERS; register++) {
            if (!known[register].admits(incoming[register])) {
                known = with(known, register, known[register].replacedBy(Kind.UNKNOWN, known[register].value()));
                changed = true;
            }
        }
        before[index] = known;
        return changed;
    }

    private static Constant[] with(Constant[] row, int register, Constant held) {
        if (row[register].equals(held)) {
            return row;
        }
        Constant[] changed = row.clone();
        changed[register] = held;
        return changed;
    }

    private Constant[] after(int index) {
        Instruction insn = listing.at(index);
        Constant[] row = Objects.requireNonNull(before[index]);
        Constant target = row[insn.dst()];
        Constant source = row[insn.src()];
        Constant result = switch (insn.instructionClass()) {
            case Opcodes.ALU64 -> computed(insn, target, source);
            case Opcodes.ALU -> computed(insn, target, source).lowerHalf();
            case Opcodes.LDX -> loaded(insn, target, source);
            default -> insn.isWideLoad() ? named(index, target) : Constant.UNKNOWN;
        };
        int written = Instructions.isLdAbs(insn) ? Instructions.CALLER_SAVED : LiveRegisters.writtenBy(insn);
        for (int rest = written; rest != 0; rest &= rest - 1) {
            row = with(row, Integer.numberOfTrailingZeros(rest), result);
        }
        return row;
    }

    private static Constant computed(Instruction insn, Constant target, Constant source) {
        boolean immediate = !insn.hasRegisterOperand();
        Constant operand = immediate ? target.replacedBy(insn.imm()) : source;
        return switch (insn.operation()) {
            case Opcodes.MOV -> insn.offset() == 0 ? operand : operand.signExtended(insn.offset());
            case Opcodes.AND -> target.and(operand);
            case Opcodes.ADD -> immediate ? target.plus(insn.imm()) : Constant.UNKNOWN;
            case Opcodes.SUB -> immediate ? target.plus(-(long) insn.imm()) : Constant.UNKNOWN;
            default -> Constant.UNKNOWN;
        };
    }

    private Constant loaded(Instruction insn, Constant target, Constant base) {
        ModelMap map = base.kind() == Kind.MAP_VALUE ? maps.get(base.map()) : null;
        int offset = (int) (base.value() + insn.offset());
        int bytes = insn.accessBytes();
        if (map == null
                || map.type() != MapType.ARRAY
                || !map.isConstant()
                || offset < 0
                || offset > map.valueSize() - bytes) {
            return Constant.UNKNOWN;
        }
        Constant read = target.replacedBy(map.read(offset, bytes));
        return insn.mode() == Opcodes.MEMSX ? read.signExtended(bytes * Byte.SIZE) : read;
    }

    /** What a 16-byte load gives. */
    private Constant named(int index, Constant target) {
        Instruction insn = listing.at(index);
        // The listing has an address in place of a value's offset by now.
        long upper = Integer.toUnsignedLong(
                code.program().request().instructions().get(index + 1).imm());
        ModelMap map = code.pseudoLoads().mapNamedBy(index);
        return switch (insn.src()) {
            case 0 -> target.replacedBy(upper << Integer.SIZE | Integer.toUnsignedLong(insn.imm()));
            case Opcodes.PSEUDO_FUNC ->
                target.replacedBy(Kind.FUNCTION, code.subprograms().namedBy(insn, index).index);
            case Opcodes.PSEUDO_MAP_FD, Opcodes.PSEUDO_MAP_IDX ->
                new Constant(Kind.MAP, maps.indexOf(Objects.requireNonNull(map)), target.value());
            case Opcodes.PSEUDO_MAP_VALUE, Opcodes.PSEUDO_MAP_IDX_VALUE ->
                new Constant(Kind.MAP_VALUE, maps.indexOf(Objects.requireNonNull(map)), upper);
            default -> Constant.UNKNOWN;
        };
    }
}
