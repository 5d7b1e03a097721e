package dev.bpftwin.verifier.internal.step;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.JumpTables;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;

/** Follows a gotox to each target that its register may hold. Predicts {@code check_indirect_jump}. */
final class IndirectJumps {
    /** No table can be larger, since an entry's number has 32 bits. */
    private static final long MAX_OFFSET = 0xffff_ffffL * JumpTables.ENTRY_BYTES;

    private final Machine machine;

    IndirectJumps(Machine machine) {
        this.machine = machine;
    }

    /** The highest target is walked first. */
    void run(Instruction insn) {
        Interpreter.requireReserved((insn.src() | insn.offset() | insn.imm()) == 0, ReservedFieldFault.INDIRECT_JUMP);
        int register = insn.dst();
        if (register >= Instructions.REGISTERS) {
            throw new Undecided("a gotox names no register, and the kernel reads whatever lies beyond them");
        }
        if (!(machine.get(register) instanceof Pointer target) || !target.is(Region.INSTRUCTION)) {
            throw FlowFault.NOT_A_JUMP_TARGET
                    .refusal(register, machine.get(register))
                    .about(register);
        }
        long first = entry(register, target, target.bounds().umin(), FlowFault.FIRST_JUMP_ENTRY_TOO_FAR);
        long last = entry(register, target, target.bounds().umax(), FlowFault.LAST_JUMP_ENTRY_TOO_FAR);
        ModelMap table = target.map();
        if (last >= table.maxEntries()) {
            throw FlowFault.BEYOND_JUMP_TABLE
                    .refusal(register, first, last, table.maxEntries())
                    .about(register);
        }
        int[] targets = JumpTables.targets(table, (int) first, (int) last);
        for (int i = 0; i < targets.length - 1; i++) {
            machine.search.fork(targets[i], Errno.E2BIG);
        }
        machine.continueAt(targets[targets.length - 1]);
    }

    private static long entry(int register, Pointer target, long variable, Fault tooFar) {
        long offset = variable + target.offset();
        if (variable < 0 || offset < 0 || offset > MAX_OFFSET) {
            throw tooFar.refusal(register, variable, target.offset()).about(register);
        }
        return offset / JumpTables.ENTRY_BYTES;
    }
}
