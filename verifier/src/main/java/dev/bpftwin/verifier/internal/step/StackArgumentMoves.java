package dev.bpftwin.verifier.internal.step;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.StackFault;

/**
 * The loads and stores through r11, by which functions pass arguments after the fifth. Predicts
 * {@code check_stack_arg_read} and {@code check_stack_arg_write}.
 */
final class StackArgumentMoves {
    private final Machine machine;

    StackArgumentMoves(Machine machine) {
        this.machine = machine;
    }

    /** The sixth argument is stored 8 bytes below r11, and its callee finds it 8 bytes above. */
    private static int numberOf(Instruction insn) {
        return Math.abs(insn.offset()) / Long.BYTES;
    }

    private Subprogram subprogram() {
        return machine.code.subprograms().get(machine.frame().subprogram);
    }

    void load(Instruction insn) {
        machine.define(insn.dst());
        if (!machine.frame().stackArguments().loadable()) {
            throw StackFault.ARGUMENT_LOADED_LATE.refusal();
        }
        int incoming = subprogram().incomingArguments;
        if (numberOf(insn) > incoming) {
            throw StackFault.NO_SUCH_ARGUMENT.refusal(insn.offset(), incoming * Long.BYTES);
        }
        int caller = machine.state().depth() - 1;
        int place = StackArguments.FIRST + numberOf(insn) - 1;
        if (caller < 0
                || place >= machine.state().frame(caller).stackArguments().end()) {
            throw new Undecided(
                    "a function loads an argument that no caller stored, and the kernel reads what is there");
        }
        machine.set(insn.dst(), machine.state().frame(caller).valueAt(place));
        machine.search.noteStackArgument(caller, place);
    }

    void store(Instruction insn) {
        Value value = insn.instructionClass() == Opcodes.STX
                ? machine.read(insn.src())
                : machine.number(Bounds.of(insn.imm()));
        if (numberOf(insn) > Limits.MAX_STACK_ARGUMENTS) {
            throw StackFault.TOO_MANY_ARGUMENTS.refusal(insn.offset(), Limits.MAX_STACK_ARGUMENTS);
        }
        subprogram().storedArguments = Math.max(subprogram().storedArguments, numberOf(insn));
        Frame frame = machine.frame();
        int place = StackArguments.FIRST + numberOf(insn) - 1;
        frame.setStackArguments(frame.stackArguments().with(place, value).closed());
        machine.search.noteStackArgument(frame.depth, place);
    }

    /** A call ends the time in which a function may load its own. */
    void beforeCall() {
        if (subprogram().incomingArguments > 0) {
            machine.frame().setStackArguments(machine.frame().stackArguments().closed());
        }
    }
}
