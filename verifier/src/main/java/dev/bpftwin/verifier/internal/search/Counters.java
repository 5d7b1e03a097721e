package dev.bpftwin.verifier.internal.search;

/**
 * The figures that end the log. They run on from one global function to the next. Predicts
 * {@code print_verification_stats}.
 */
public final class Counters {

    /** The kernel's {@code BPF_COMPLEXITY_LIMIT_INSNS}. */
    public static final int INSTRUCTION_LIMIT = 1_000_000;

    /** How many instructions the model may spend before it gives up. The kernel has no such limit. */
    final int budget;

    int instructions;
    int jumps;
    int maxStatesPerInstruction;
    int totalStates;
    int peakStates;
    int longestMarkReadWalk;

    private int statesInMemory;

    public Counters(int budget) {
        this.budget = budget;
    }

    public int instructions() {
        return instructions;
    }

    void countStatesInMemory(int change) {
        statesInMemory += change;
        peakStates = Math.max(peakStates, statesInMemory);
    }

    public String summary() {
        return "processed " + instructions + " insns (limit " + INSTRUCTION_LIMIT + ") max_states_per_insn "
                + maxStatesPerInstruction + " total_states " + totalStates + " peak_states " + peakStates
                + " mark_read "
                + longestMarkReadWalk + "\n";
    }
}
