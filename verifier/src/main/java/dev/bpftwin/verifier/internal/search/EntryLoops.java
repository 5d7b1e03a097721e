package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.INNER_LOOPS_KEEP_OUTER_ENTRY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATORS_CONVERGE_EXACTLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOP_ENTRY_ENDS_WITH_PATH;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOP_STATES_KEEP_DEAD_VALUES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PEAK_OF_STATES_IN_MEMORY;

import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds loops on the way: each state in one points to a state nearer to its entry. Predicts {@code update_loop_entry}
 * and {@code get_loop_entry}.
 */
final class EntryLoops implements Loops {
    private final Profile profile;
    private final Counters counters;
    private final Set<Path> entries = new HashSet<>();

    /** Otherwise the figure called the peak is what is left at the end, and only a cleaned state is freed. */
    private final boolean countsPeak;

    EntryLoops(Profile profile, Counters counters) {
        this.profile = profile;
        this.counters = counters;
        countsPeak = profile.has(PEAK_OF_STATES_IN_MEMORY);
    }

    /** Returns the outermost entry of the loops that a state is in, or the state itself. */
    @SuppressWarnings("ReferenceEquality")
    private static Path outermost(Path path) {
        Path entry = path;
        while (entry.loop instanceof Path outer && outer != entry) {
            entry = outer;
        }
        // Shortening the chain is not just for speed: an entry may later forget its own entry.
        for (Path member = path; member.loop instanceof Path outer && outer != entry; member = outer) {
            member.loop = entry;
        }
        return entry;
    }

    private void join(Path member, Path entry) {
        if (replacesEntry(member, entry)) {
            member.loop = entry;
            entries.add(entry);
        }
    }

    private boolean replacesEntry(Path member, Path entry) {
        if (profile.has(INNER_LOOPS_KEEP_OUTER_ENTRY)) {
            return entry.branches > 0 && entry.depth < (member.loop instanceof Path known ? known : member).depth;
        }
        Path inner = outermost(member);
        Path outer = outermost(entry);
        return outer.branches > 0 && outer.depth <= inner.depth;
    }

    @Override
    public boolean hasIncompleteMarks(Path saved) {
        return saved.loop != null && outermost(saved).branches > 0;
    }

    @Override
    public boolean mayClean(Path saved) {
        return !hasIncompleteMarks(saved) || !profile.has(LOOP_STATES_KEEP_DEAD_VALUES);
    }

    @Override
    public void resumed(Path path, Path ended) {
        if (!profile.has(LOOP_ENTRY_ENDS_WITH_PATH)) {
            path.loop = ended.loop;
        }
    }

    @Override
    public void saved(Path saved) {
        count(1);
    }

    @Override
    public void backEdge(Path current, Path saved) {
        if (profile.has(ITERATORS_CONVERGE_EXACTLY)) {
            join(current, saved.branches > 0 ? saved : outermost(saved));
        }
    }

    @Override
    public void finished(Path path) {
        if (path.parent != null && path.loop instanceof Path entry) {
            join(path.parent, entry);
        }
        if (path.dropped && countsPeak) {
            dropped(path);
        }
    }

    @Override
    public void dropped(Path saved) {
        if ((countsPeak ? saved.branches == 0 : saved.cleaned) && !entries.contains(saved)) {
            count(-1);
        }
    }

    private void count(int change) {
        if (countsPeak) {
            counters.countStatesInMemory(change);
        } else {
            counters.peakStates += change;
        }
    }
}
