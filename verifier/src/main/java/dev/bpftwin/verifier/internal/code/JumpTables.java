package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where the indirect jumps of each function may lead, as far as is known before the walk: to any entry of any
 * instruction array that starts within the function. Predicts {@code create_jt} and {@code bpf_insn_array_init}.
 */
public final class JumpTables {
    /** The bytes that a program sees of each entry. */
    public static final int ENTRY_BYTES = Long.BYTES;

    private final List<ModelMap> tables = new ArrayList<>();
    private final Map<Subprogram, int[]> targets = new HashMap<>();

    /** Takes in a table that the program names. It must be final, point at instructions, and serve no other program. */
    void add(ModelMap table, Listing listing) {
        if (!table.isFrozen()
                || !entries(table, 0, table.maxEntries() - 1).allMatch(target -> isInstruction(listing, target))) {
            throw FlowFault.UNUSABLE_JUMP_TABLE.refusal();
        }
        if (table.state().isTaken()) {
            throw FlowFault.UNUSABLE_JUMP_TABLE.refusal().withErrno(Errno.EBUSY);
        }
        tables.add(table);
    }

    private static boolean isInstruction(Listing listing, int target) {
        return target == 0
                || (target > 0
                        && target < listing.size()
                        && !listing.at(target - 1).isWideLoad());
    }

    private static IntStream entries(ModelMap table, int first, int last) {
        return IntStream.rangeClosed(first, last).map(table::jumpTarget);
    }

    /** Returns the targets of a table's entries from {@code first} to {@code last}, each once and in ascending order. */
    public static int[] targets(ModelMap table, int first, int last) {
        return entries(table, first, last).sorted().distinct().toArray();
    }

    /** Returns the targets of the indirect jump at {@code index}, in ascending order. */
    int[] targets(Subprogram subprogram, int index) {
        return targets.computeIfAbsent(subprogram, key -> collect(subprogram, index));
    }

    private int[] collect(Subprogram subprogram, int index) {
        int[] all = tables.stream()
                .map(table -> targets(table, 0, table.maxEntries() - 1))
                .filter(own -> own[0] >= subprogram.start && own[0] < subprogram.end)
                .flatMapToInt(Arrays::stream)
                .sorted()
                .distinct()
                .toArray();
        if (all.length == 0) {
            throw FlowFault.NO_JUMP_TABLE.refusal(subprogram.start);
        }
        if (all[all.length - 1] >= subprogram.end) {
            throw FlowFault.JUMP_TABLE_LEAVES_SUBPROGRAM.refusal(index, subprogram.start, subprogram.end);
        }
        return all;
    }
}
