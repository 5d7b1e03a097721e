package dev.bpftwin.verifier.internal.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@link Presence} of every {@link Fact}. It does not tell where that came from: dates, or a measurement. */
public final class FactSet {
    private static final List<Fact> ALL = Fact.all();
    private static final int FIRST_FEATURE = Behaviour.values().length;
    static final Map<String, Fact> BY_NAME = byName();

    private final Presence[] presences;
    private final boolean complete;
    private final List<FactSet> precedents;

    private FactSet(Presence[] presences, List<FactSet> precedents) {
        this.precedents = precedents;
        this.presences = presences;
        complete = !Arrays.asList(presences).contains(Presence.UNKNOWN);
    }

    public static FactSet of(Function<Fact, Presence> source) {
        Presence[] presences = new Presence[ALL.size()];
        for (int i = 0; i < presences.length; i++) {
            presences[i] = source.apply(ALL.get(i));
        }
        return new FactSet(presences, List.of());
    }

    public Presence get(Fact fact) {
        return presences[index(fact)];
    }

    public FactSet with(Collection<? extends Fact> facts, Presence presence) {
        Presence[] changed = presences.clone();
        for (Fact fact : facts) {
            changed[index(fact)] = presence;
        }
        return new FactSet(changed, precedents);
    }

    /** Returns these facts with those of some real kernels, whose mixes the unknown ones are likely to come in. */
    public FactSet withPrecedents(List<FactSet> kernels) {
        return new FactSet(presences, kernels);
    }

    List<FactSet> precedents() {
        return precedents;
    }

    /** Returns the facts that are present, or absent, or unknown, in the order of {@link Fact#all}. */
    public List<Fact> thatAre(Presence presence) {
        List<Fact> facts = new ArrayList<>();
        for (int i = 0; i < presences.length; i++) {
            if (presences[i] == presence) {
                facts.add(ALL.get(i));
            }
        }
        return facts;
    }

    /** Tells whether no fact is unknown. */
    public boolean isComplete() {
        return complete;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FactSet set && Arrays.equals(presences, set.presences);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(presences);
    }

    @SuppressWarnings("EnumOrdinal") // An index into an array that is never stored.
    private static int index(Fact fact) {
        return fact instanceof Behaviour behaviour ? behaviour.ordinal() : FIRST_FEATURE + ((Feature) fact).ordinal();
    }

    private static Map<String, Fact> byName() {
        Map<String, Fact> facts = new HashMap<>();
        for (Fact fact : ALL) {
            facts.put(fact.name(), fact);
        }
        return facts;
    }
}
