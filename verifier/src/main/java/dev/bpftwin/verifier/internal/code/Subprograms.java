package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import java.util.List;

/** A program's functions, in order. Predicts {@code find_subprog}. */
public record Subprograms(List<Subprogram> all) {
    public Subprogram get(int index) {
        return all.get(index);
    }

    public Subprogram containing(int instruction) {
        int low = 0;
        int high = all.size();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (all.get(middle).start <= instruction) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return all.get(low);
    }

    /** Returns the function that a call or a 16-byte load at {@code index} names. */
    public Subprogram namedBy(Instruction insn, int index) {
        return containing(index + insn.imm() + 1);
    }

    public boolean hasExceptionCallback() {
        return all.stream().anyMatch(subprogram -> subprogram.exceptionCallback);
    }

    public List<SubprogramSummary> summaries() {
        return all.stream().map(Subprogram::summary).toList();
    }
}
