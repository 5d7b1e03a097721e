package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_JUMPS_READ_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_ARE_COMPONENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ZERO_EXTENSIONS_ARE_SHOWN;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.BitSet;

/**
 * For each instruction, the registers that some path from it reads before it writes them. Predicts
 * {@code compute_live_registers}.
 */
public final class LiveRegisters {

    private static final int ALL = 0xffff;

    private final int[] live;
    private final boolean showsLoops;

    public LiveRegisters(Program program, Listing listing, Subprograms subprograms, FlowGraph graph) {
        live = new int[listing.size()];
        showsLoops = program.profile().has(LOOPS_ARE_COMPONENTS);
        for (Subprogram subprogram : subprograms.all()) {
            BackwardFlow flow = new BackwardFlow(graph, subprogram);
            int[] order = graph.postorder(subprogram);
            for (int index : order) {
                flow.generate(index, readAt(program, listing, index));
                flow.setKilled(index, writtenBy(listing.at(index)));
            }
            flow.solve(order);
            for (int index : order) {
                live[index] = (int) flow.before(index);
            }
        }
    }

    /** Returns the registers that are live before an instruction, as a mask. */
    public int before(int index) {
        return live[index];
    }

    /** Like {@link #readBy}, but of a helper or a kfunc only the arguments that it has. */
    static int readAt(Program program, Listing listing, int index) {
        if (Instructions.isIndirectJump(listing.at(index)) && program.profile().has(INDIRECT_JUMPS_READ_REGISTER)) {
            return 1 << listing.at(index).dst();
        }
        CallSummary summary = listing.at(index).isCall() ? CallSummary.of(program, listing, index) : null;
        return summary == null ? readBy(listing.at(index)) : summary.argumentMask();
    }

    /** The registers that an instruction reads; of a call, all that may hold arguments. */
    public static int readBy(Instruction insn) {
        int dst = 1 << insn.dst();
        int src = 1 << insn.src();
        int operand = insn.hasRegisterOperand() ? src : 0;
        return switch (insn.instructionClass()) {
            case Opcodes.LD -> insn.isWideLoad() ? 0 : ALL;
            case Opcodes.LDX -> src;
            case Opcodes.ST -> dst;
            case Opcodes.STX -> {
                if (Instructions.isAtomic(insn) && insn.imm() == Opcodes.LOAD_ACQUIRE) {
                    yield src;
                }
                yield dst | src | (Instructions.isAtomic(insn) && insn.imm() == Opcodes.CMPXCHG ? 1 : 0);
            }
            case Opcodes.ALU, Opcodes.ALU64 ->
                switch (insn.operation()) {
                    case Opcodes.END -> dst;
                    case Opcodes.MOV -> operand;
                    default -> dst | operand;
                };
            default ->
                switch (insn.operation()) {
                    case Opcodes.JA, Opcodes.JCOND -> 0;
                    case Opcodes.EXIT -> Instructions.RESULT;
                    case Opcodes.CALL -> Instructions.ARGUMENTS;
                    default -> dst | operand;
                };
        };
    }

    public static int writtenBy(Instruction insn) {
        int fetched = Instructions.fetchRegister(insn);
        if (fetched >= 0) {
            return 1 << fetched;
        }
        boolean writesDst = switch (insn.instructionClass()) {
            case Opcodes.LD -> insn.isWideLoad();
            case Opcodes.LDX, Opcodes.ALU, Opcodes.ALU64 -> true;
            default -> Instructions.isAtomic(insn) && insn.imm() == Opcodes.LOAD_ACQUIRE;
        };
        if (writesDst) {
            return 1 << insn.dst();
        }
        return insn.isCall() ? Instructions.CALLER_SAVED : 0;
    }

    /** Writes the table that opens a level-2 log. */
    public void log(Code code, FlowGraph graph, LogBuffer log) {
        Listing listing = code.listing();
        BitSet extended = code.program().profile().has(ZERO_EXTENSIONS_ARE_SHOWN)
                ? ZeroExtensions.find(code, graph)
                : new BitSet();
        StringBuilder out = new StringBuilder("Live regs before insn:\n");
        for (int index = 0; index < listing.size(); index = Instructions.next(listing.at(index), index)) {
            if (showsLoops) {
                column(out, graph.loop(index) == 0 ? "" : Integer.toString(graph.loop(index)))
                        .append(' ');
            }
            column(out, Integer.toString(index)).append(": ");
            for (int register = 0; register < Instructions.FRAME_POINTER; register++) {
                out.append((live[index] & (1 << register)) != 0 ? (char) ('0' + register) : '.');
            }
            String text = listing.text(index);
            out.append(' ')
                    .append(extended.get(index) ? Listing.withRemark(text, " zext") : text)
                    .append('\n');
        }
        log.writeLong(out);
    }

    private static StringBuilder column(StringBuilder out, String number) {
        return out.append(" ".repeat(Math.max(0, 3 - number.length()))).append(number);
    }
}
