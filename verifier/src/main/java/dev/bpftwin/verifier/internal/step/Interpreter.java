package dev.bpftwin.verifier.internal.step;

import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MODULE_KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ARGUMENTS;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.call.Calls;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Progress;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;

/** Checks one instruction against the running state, and applies it. Predicts {@code do_check_insn}. */
public final class Interpreter {
    private final Machine machine;
    private final Calls calls;
    private final Alu alu;
    private final Jumps jumps;
    private final IndirectJumps indirectJumps;
    private final LoadsAndStores loadsAndStores;
    private final StackArgumentMoves stackArguments;

    public Interpreter(Machine machine) {
        this.machine = machine;
        Memory memory = new Memory(machine);
        calls = new Calls(machine, memory);
        alu = new Alu(machine, memory);
        jumps = new Jumps(machine);
        indirectJumps = new IndirectJumps(machine);
        loadsAndStores = new LoadsAndStores(machine, memory, calls);
        stackArguments = new StackArgumentMoves(machine);
    }

    /** Returns the state in which the kernel or any caller enters a function. */
    public State enter(Subprogram subprogram, boolean sleepable) {
        return calls.enter(subprogram, sleepable);
    }

    public Progress run(State state, int index) {
        Instruction insn = machine.moveTo(state, index);
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 -> alu.run(insn);
            case Opcodes.LDX -> {
                if (movesArgument(insn, insn.src())) {
                    stackArguments.load(insn);
                } else {
                    loadsAndStores.load(insn);
                }
            }
            case Opcodes.ST, Opcodes.STX -> {
                if (movesArgument(insn, insn.dst())) {
                    stackArguments.store(insn);
                } else {
                    loadsAndStores.store(insn);
                }
            }
            case Opcodes.LD -> loadsAndStores.loadSpecial(insn);
            default -> {
                return control(insn);
            }
        }
        return Progress.CONTINUES;
    }

    private boolean movesArgument(Instruction insn, int base) {
        return base == Instructions.ARGUMENT_POINTER
                && Instructions.isStackArgument(insn)
                && machine.has(STACK_ARGUMENTS);
    }

    /** Where the path goes on after the last instruction. */
    public int next() {
        return machine.next();
    }

    private Progress control(Instruction insn) {
        switch (insn.operation()) {
            case Opcodes.CALL -> {
                boolean kfunc = insn.src() == Opcodes.PSEUDO_KFUNC_CALL && machine.has(KFUNCS);
                requireReserved(
                        insn.dst() == 0
                                && (kfunc || insn.src() <= Opcodes.PSEUDO_CALL)
                                && (insn.offset() == 0 || (kfunc && machine.has(MODULE_KFUNCS))),
                        ReservedFieldFault.CALL);
                stackArguments.beforeCall();
                return calls.call(insn);
            }
            case Opcodes.EXIT -> {
                requireReserved((insn.dst() | insn.src() | insn.imm()) == 0, ReservedFieldFault.EXIT);
                return calls.exit();
            }
            case Opcodes.JA -> goTo(insn);
            case Opcodes.JCOND -> jumps.mayGoto(insn);
            default -> jumps.compare(insn);
        }
        return Progress.CONTINUES;
    }

    private void goTo(Instruction insn) {
        if (Instructions.isIndirectJump(insn)) {
            indirectJumps.run(insn);
            return;
        }
        int unused = insn.instructionClass() == Opcodes.JMP ? insn.imm() : insn.offset();
        requireReserved((insn.dst() | insn.src() | unused) == 0, ReservedFieldFault.JA);
        machine.continueAt(Instructions.jumpTarget(insn, machine.index()));
    }

    /** Fields that an instruction does not use must be zero, so that they can get a meaning later. */
    static void requireReserved(boolean areZero, ReservedFieldFault otherwise) {
        if (!areZero) {
            throw otherwise.refusal();
        }
    }
}
