package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.state.Places;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instruction of a path about which more is known than that the one before it ran. It stands for the kernel's
 * {@code struct bpf_jmp_history_entry}.
 *
 * @param previous the instruction that ran before it
 * @param stackPlace the {@link Places packed} slot or stack argument that it stored or loaded, or {@link Places#NONE}
 * @param stackOperands a mask of the registers that it compared and that were stack pointers
 * @param linked the packed places of the copies that its comparison narrowed together
 * @param count how many entries there are since the last checkpoint, this one included
 */
record HistoryEntry(
        int index,
        int previous,
        int stackPlace,
        int stackOperands,
        List<Integer> linked,
        @Nullable HistoryEntry before,
        int count) {

    static HistoryEntry after(@Nullable HistoryEntry before, int index, int previous) {
        return new HistoryEntry(
                index, previous, Places.NONE, 0, List.of(), before, before == null ? 1 : before.count + 1);
    }

    HistoryEntry withStackPlace(int place) {
        return new HistoryEntry(index, previous, place, stackOperands, linked, before, count);
    }

    HistoryEntry withStackOperands(int registers) {
        return new HistoryEntry(index, previous, stackPlace, registers, linked, before, count);
    }

    HistoryEntry withLinked(List<Integer> places) {
        return new HistoryEntry(index, previous, stackPlace, stackOperands, places, before, count);
    }
}
