package dev.bpftwin.verifier.internal.call;

import dev.bpftwin.verifier.internal.code.Subprogram;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order in which global functions are checked on their own. Predicts {@code do_check_subprogs}. */
public final class GlobalFunctions {
    private final List<Entry> unchecked = new ArrayList<>();
    private final boolean programSleepable;
    private final boolean lazy;
    private int position;

    /** A function, and whether it is checked as one that may sleep. */
    public record Entry(Subprogram subprogram, boolean sleepable) {}

    /** If {@code lazy}, a function that no path calls is left out. */
    public GlobalFunctions(List<Subprogram> subprograms, boolean programSleepable, boolean lazy) {
        this.programSleepable = programSleepable;
        this.lazy = lazy;
        for (Subprogram subprogram : subprograms) {
            if (subprogram.global && subprogram.index > 0) {
                unchecked.add(new Entry(subprogram, false));
                unchecked.add(new Entry(subprogram, true));
            }
        }
    }

    /** Returns null once none is left. It goes round, as checking one may show that an earlier one is called too. */
    public @Nullable Entry next() {
        for (int ahead = 0; ahead < unchecked.size(); ahead++) {
            int index = (position + ahead) % unchecked.size();
            if (isDue(unchecked.get(index))) {
                position = index;
                return unchecked.remove(index);
            }
        }
        return null;
    }

    private boolean isDue(Entry entry) {
        Subprogram subprogram = entry.subprogram;
        boolean always = subprogram.exceptionCallback || !lazy;
        return (entry.sleepable ? subprogram.calledAsSleepable : subprogram.calledAsAtomic)
                || (always && entry.sleepable == programSleepable);
    }
}
