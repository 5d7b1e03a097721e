package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.BIT_TESTS_ARE_EDGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_ARE_LOOPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EARLY_RETURNS_ARE_EDGES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_ARE_EDGES;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The edges within functions, an order for backward analyses, and the loops. Predicts {@code compute_postorder} and
 * {@code compute_scc}.
 */
public final class FlowGraph {
    public static final int NONE = -1;

    private final int[] next;
    private final int[] branch;
    /** The targets of each indirect jump, which has no other successor. */
    private final int[] @Nullable [] tables;

    private final int[][] postorders;
    private final int[] loops;

    public FlowGraph(Code code) {
        Listing listing = code.listing();
        Profile profile = code.program().profile();
        next = new int[listing.size()];
        branch = new int[listing.size()];
        tables = new int[listing.size()][];
        for (int index = 0; index < listing.size(); index++) {
            Instruction insn = listing.at(index);
            next[index] = Instructions.fallsThrough(insn) ? Instructions.next(insn, index) : NONE;
            boolean indirect = Instructions.isIndirectJump(insn);
            branch[index] = Instructions.jumps(insn) && !indirect ? Instructions.jumpTarget(insn, index) : NONE;
            tables[index] = indirect ? code.flow().indirectTargets(index) : null;
        }
        code.subprograms().all().forEach(subprogram -> addEarlyReturns(profile, listing, subprogram));
        postorders = code.subprograms().all().stream().map(this::order).toArray(int[][]::new);
        if (!profile.has(BIT_TESTS_ARE_EDGES)) {
            forgetBitTests(listing);
        }
        IntPredicate repeats = profile.has(CALLBACKS_ARE_LOOPS) ? code.flow()::callsCallback : index -> false;
        loops = new Components(repeats).number();
    }

    /** The kernel overlooks where these jump to, though it still analyses the code there. */
    private void forgetBitTests(Listing listing) {
        for (int index = 0; index < listing.size(); index++) {
            if (Instructions.jumps(listing.at(index)) && listing.at(index).operation() == Opcodes.JSET) {
                branch[index] = NONE;
            }
        }
    }

    /** An instruction that may leave its function counts as a jump to the last exit. */
    private void addEarlyReturns(Profile profile, Listing listing, Subprogram subprogram) {
        int exit = subprogram.end - 1;
        while (exit >= subprogram.start && listing.at(exit).code() != (Opcodes.JMP | Opcodes.EXIT)) {
            exit--;
        }
        for (int index = subprogram.start; index < subprogram.end && exit >= subprogram.start; index++) {
            Instruction insn = listing.at(index);
            if ((Instructions.isLdAbs(insn) && profile.has(EARLY_RETURNS_ARE_EDGES))
                    || (Instructions.calls(insn, Helper.TAIL_CALL) && profile.has(TAIL_CALLS_ARE_EDGES))) {
                branch[index] = exit;
            }
        }
    }

    /** Returns where an instruction falls through to, or {@link #NONE}. */
    public int next(int index) {
        return next[index];
    }

    /** Returns where an instruction jumps to, or {@link #NONE}. */
    public int branch(int index) {
        return branch[index];
    }

    /** Returns where control may go from an instruction, the fall-through first. */
    public int[] successors(int index) {
        int[] table = tables[index];
        if (table != null) {
            return table;
        }
        if (next[index] == NONE) {
            return branch[index] == NONE ? new int[0] : new int[] {branch[index]};
        }
        return branch[index] == NONE ? new int[] {next[index]} : new int[] {next[index], branch[index]};
    }

    /** Returns the targets of an indirect jump, or null for any other instruction. */
    int @Nullable [] table(int index) {
        return tables[index];
    }

    private int edges(int index) {
        int[] table = tables[index];
        return table == null ? 2 : table.length;
    }

    /** Returns where one of an instruction's {@link #edges} leads, or {@link #NONE}. */
    private int follow(int index, int edge) {
        int[] table = tables[index];
        if (table != null) {
            return table[edge];
        }
        return edge == 0 ? next[index] : branch[index];
    }

    /** Like {@link #postorder}, without the instructions that have no successor in the subprogram. */
    public int[] innerPostorder(Subprogram subprogram) {
        int[] inner = postorder(subprogram).clone();
        int count = 0;
        for (int index : postorder(subprogram)) {
            if (next[index] != NONE || branch[index] != NONE || tables[index] != null) {
                inner[count++] = index;
            }
        }
        return Arrays.copyOf(inner, count);
    }

    /** Returns a function's instructions, successors mostly first. The log shows analyses in this order. */
    public int[] postorder(Subprogram subprogram) {
        return postorders[subprogram.index];
    }

    /** Returns the number of the strongly connected component that an instruction is in, or 0 outside loops. */
    public int loop(int index) {
        return loops[index];
    }

    private boolean jumpsToItself(int index) {
        int[] table = tables[index];
        return table == null ? branch[index] == index : Arrays.binarySearch(table, index) >= 0;
    }

    private int[] order(Subprogram subprogram) {
        int size = subprogram.end - subprogram.start;
        int[] order = new int[size];
        int[] pending = new int[size];
        boolean[] queued = new boolean[size];
        boolean[] expanded = new boolean[size];
        int done = 0;
        int count = 0;
        pending[count++] = subprogram.start;
        queued[0] = true;
        while (count > 0) {
            int top = pending[count - 1];
            if (expanded[top - subprogram.start]) {
                order[done++] = top;
                count--;
                continue;
            }
            expanded[top - subprogram.start] = true;
            for (int edge = 0; edge < edges(top); edge++) {
                int to = follow(top, edge);
                if (to != NONE && !queued[to - subprogram.start]) {
                    queued[to - subprogram.start] = true;
                    pending[count++] = to;
                }
            }
        }
        return Arrays.copyOf(order, done);
    }

    /** Tarjan's algorithm, with its recursion on the heap since a function may be a million instructions long. */
    private final class Components {
        private final int[] numbers = new int[next.length];
        private final int[] found = new int[next.length];
        private final int[] lowest = new int[next.length];
        private final int[] open = new int[next.length];
        private final int[] path = new int[next.length];
        private final int[] edgesTried = new int[next.length];
        private int openCount;
        private int clock;
        private int count;
        private final IntPredicate repeats;

        Components(IntPredicate repeats) {
            this.repeats = repeats;
        }

        int[] number() {
            for (int root = 0; root < next.length; root++) {
                if (found[root] == 0) {
                    search(root);
                }
            }
            return numbers;
        }

        private void search(int root) {
            int depth = 0;
            path[depth++] = discover(root);
            while (depth > 0) {
                int at = path[depth - 1];
                int edge = edgesTried[at]++;
                boolean finished = edge >= edges(at);
                int to = finished ? NONE : follow(at, edge);
                if (finished) {
                    if (--depth > 0) {
                        lowest[path[depth - 1]] = Math.min(lowest[path[depth - 1]], lowest[at]);
                    }
                    closeIfRoot(at);
                } else if (to != NONE && found[to] == 0) {
                    path[depth++] = discover(to);
                } else if (to != NONE) {
                    lowest[at] = Math.min(lowest[at], lowest[to]);
                }
            }
        }

        private int discover(int index) {
            found[index] = ++clock;
            lowest[index] = clock;
            open[openCount++] = index;
            return index;
        }

        private void closeIfRoot(int index) {
            if (lowest[index] < found[index]) {
                return;
            }
            int number = open[openCount - 1] != index || jumpsToItself(index) || repeats.test(index) ? ++count : 0;
            int member;
            do {
                member = open[--openCount];
                lowest[member] = Integer.MAX_VALUE;
                numbers[member] = number;
            } while (member != index);
        }
    }
}
