package dev.bpftwin.verifier.internal.profile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds out whether an answer hangs on the unknown facts that were presumed absent to get it.
 *
 * <p>Rules ask for many facts that make no difference to the program at hand, so the request is tried again: with each
 * such fact present alone; with each fact that only such a trial asks for, on top of that trial's; with all unknown
 * facts present; and with those of each checked kernel. That is one trial for each unknown fact, and a few more, where all combinations would be
 * billions. It misses a verdict that only some other combination changes.
 */
public final class Doubts {
    private final Profile profile;
    private final Predicate<Profile> givesSameVerdict;

    private Doubts(Profile profile, Predicate<Profile> givesSameVerdict) {
        this.profile = profile;
        this.givesSameVerdict = givesSameVerdict;
    }

    /** Returns the profile to answer one request with: one that has not been asked for an unknown fact yet. */
    public static Profile fresh(Profile profile) {
        return profile.known().isComplete() ? profile : profile.with(List.of(), Presence.PRESENT);
    }

    /**
     * Returns if the answer is definite.
     *
     * @param answered a {@link #fresh} profile, after it gave the answer
     * @throws Undecided naming the facts that the answer hangs on
     */
    public static void dispel(Profile answered, Predicate<Profile> givesSameVerdict) {
        if (answered.known().isComplete()) {
            return;
        }
        List<Fact> deciding = new Doubts(answered, givesSameVerdict).decidingFacts();
        if (!deciding.isEmpty()) {
            throw new Undecided(
                    "it is not known whether Linux " + answered.facts().release() + " has "
                            + deciding.stream()
                                    .map(fact -> fact.name() + " (" + withoutFullStop(fact.description()) + ")")
                                    .collect(Collectors.joining(" and ")));
        }
    }

    private List<Fact> decidingFacts() {
        Set<Fact> seen = new HashSet<>();
        Deque<List<Fact>> trials = new ArrayDeque<>();
        plan(trials, List.of(), profile, seen);
        while (!trials.isEmpty()) {
            List<Fact> present = trials.remove();
            Profile trial = profile.with(present, Presence.PRESENT);
            if (!givesSameVerdict.test(trial)) {
                return fewest(present);
            }
            plan(trials, present, trial, seen);
        }
        return seen.size() > 1
                ? likelyMixes().stream()
                        .filter(this::changesVerdict)
                        .findFirst()
                        .map(this::fewest)
                        .orElse(List.of())
                : List.of();
    }

    private Set<List<Fact>> likelyMixes() {
        List<Fact> unknown = profile.known().thatAre(Presence.UNKNOWN);
        Set<List<Fact>> mixes = new LinkedHashSet<>(List.of(unknown));
        for (FactSet kernel : profile.known().precedents()) {
            mixes.add(unknown.stream()
                    .filter(fact -> kernel.get(fact) == Presence.PRESENT)
                    .toList());
        }
        mixes.remove(List.of());
        return mixes;
    }

    private static void plan(Deque<List<Fact>> trials, List<Fact> present, Profile asked, Set<Fact> seen) {
        for (Fact fact : asked.presumed()) {
            if (seen.add(fact)) {
                List<Fact> more = new ArrayList<>(present);
                more.add(fact);
                trials.add(more);
            }
        }
    }

    /** Drops the facts without which the verdict changes all the same, in ever smaller groups. */
    private List<Fact> fewest(List<Fact> present) {
        List<Fact> needed = present;
        for (int group = present.size() / 2; group >= 1; group /= 2) {
            for (int start = 0; start < needed.size(); ) {
                List<Fact> fewer = new ArrayList<>(needed);
                fewer.subList(start, Math.min(start + group, fewer.size())).clear();
                if (!fewer.isEmpty() && changesVerdict(fewer)) {
                    needed = fewer;
                } else {
                    start += group;
                }
            }
        }
        return needed;
    }

    private boolean changesVerdict(List<Fact> present) {
        return !givesSameVerdict.test(profile.with(present, Presence.PRESENT));
    }

    private static String withoutFullStop(String sentence) {
        return sentence.substring(0, sentence.length() - 1);
    }
}
