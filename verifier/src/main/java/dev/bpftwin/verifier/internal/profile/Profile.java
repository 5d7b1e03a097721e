package dev.bpftwin.verifier.internal.profile;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelFacts;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * One kernel as one caller sees it: its {@link Fact}s, config and types, and the caller's capabilities. Rules ask for a
 * fact by name, and never see a version. Thread-safe.
 */
public final class Profile {
    private final KernelFacts facts;
    private final FactSet known;
    private final Architecture architecture;
    private final Departures departures;
    private final Set<Capability> capabilities;
    private final Set<Fact> presumed = ConcurrentHashMap.newKeySet();
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    public Profile(KernelFacts facts, FactSet known, Set<Capability> capabilities) {
        // The model gives no answer for an architecture that it does not know, so any may stand in.
        this(
                facts,
                known,
                Architecture.named(facts.architecture()).orElse(Architecture.X86_64),
                Departures.NONE,
                capabilities);
    }

    private Profile(
            KernelFacts facts,
            FactSet known,
            Architecture architecture,
            Departures departures,
            Set<Capability> capabilities) {
        this.facts = facts;
        this.known = known;
        this.architecture = architecture;
        this.departures = departures;
        this.capabilities = Set.copyOf(capabilities);
    }

    /** Returns a profile that is like this one but for its architecture. */
    public Profile with(Architecture other) {
        return new Profile(facts, known, other, departures, capabilities);
    }

    /** Returns a profile that is like this one but for what it offers against the tables. */
    public Profile with(Departures others) {
        return new Profile(facts, known, architecture, others, capabilities);
    }

    /** Returns a profile that is like this one but for one fact. */
    public Profile with(Fact fact, Presence presence) {
        return with(List.of(fact), presence);
    }

    Profile with(Collection<Fact> changed, Presence presence) {
        return new Profile(facts, known.with(changed, presence), architecture, departures, capabilities);
    }

    /** Returns a profile that is like this one but for its config, types and symbols. */
    public Profile withFacts(KernelFacts newFacts) {
        return new Profile(newFacts, known, architecture, departures, capabilities);
    }

    public KernelFacts facts() {
        return facts;
    }

    public FactSet known() {
        return known;
    }

    /** An unknown fact is presumed absent, and noted, so that {@link Doubts} can try it the other way. */
    public boolean has(Fact fact) {
        Presence presence = known.get(fact);
        if (presence == Presence.UNKNOWN && !presumed.contains(fact)) {
            presumed.add(fact);
        }
        return presence == Presence.PRESENT;
    }

    /** Returns the unknown facts that this very object was asked for, in the order of {@link Fact#all}. */
    List<Fact> presumed() {
        List<Fact> asked = known.thatAre(Presence.UNKNOWN);
        asked.retainAll(presumed);
        return asked;
    }

    public Departures departures() {
        return departures;
    }

    public Architecture architecture() {
        return architecture;
    }

    public boolean jitSupports(JitFeature feature) {
        return architecture.supports(feature, this);
    }

    /** Tells whether an option is built in, and where the config is unknown, what distributions {@code usually} do. */
    public boolean configured(String option, boolean usually) {
        return facts.config().map(config -> config.isBuiltIn(option)).orElse(usually);
    }

    /** {@code CAP_SYS_ADMIN} stands in for each capability that {@code bpf()} asks for. */
    public boolean capable(Capability capability) {
        return capabilities.contains(capability) || capabilities.contains(Capability.SYS_ADMIN);
    }

    /** Tells whether the caller has this very capability. */
    public boolean holds(Capability capability) {
        return capabilities.contains(capability);
    }

    /**
     * Returns the kernel's types, or nothing for a kernel built without them.
     *
     * @throws Undecided if the kernel has types that are not at hand
     */
    public Optional<Btf> kernelTypes() {
        Optional<Btf> types = facts.btf();
        if (types.isEmpty() && facts.missingBtfAdvice().isPresent()) {
            throw new Undecided(
                    "needs the kernel's types: " + facts.missingBtfAdvice().get());
        }
        return types;
    }

    /** Returns a table that is derived from this profile, making it on first use. */
    public <T> T table(Class<T> type, Function<Profile, T> make) {
        Object table = derived.get(type);
        if (table == null) {
            // Not computeIfAbsent: making one table may ask for another.
            derived.putIfAbsent(type, make.apply(this));
            table = derived.get(type);
        }
        return type.cast(table);
    }
}
