package dev.bpftwin.verifier.internal.profile;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** One kernel as one caller sees it: behaviours, config, types and capabilities. Thread-safe. */
public final class Profile {
    private final KernelFacts facts;
    private final KernelVersion version;
    private final Architecture architecture;
    private final Set<Capability> capabilities;
    private final EnumSet<Behaviour> behaviours = EnumSet.noneOf(Behaviour.class);
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    /** Creates the profile of a kernel that behaves as {@code version} does. */
    public Profile(KernelFacts facts, KernelVersion version, Set<Capability> capabilities) {
        this.facts = facts;
        this.version = version;
        // The model gives no answer for an architecture that it does not know, so any may stand in.
        this.architecture = Architecture.named(facts.architecture()).orElse(Architecture.X86_64);
        this.capabilities = Set.copyOf(capabilities);
        for (Behaviour behaviour : Behaviour.values()) {
            if (isAmong(behaviour.releases())) {
                behaviours.add(behaviour);
            }
        }
    }

    private Profile(Profile other, Behaviour switched, boolean present) {
        facts = other.facts;
        version = other.version;
        architecture = other.architecture;
        capabilities = other.capabilities;
        behaviours.addAll(other.behaviours);
        behaviours.remove(switched);
        if (present) {
            behaviours.add(switched);
        }
    }

    private Profile(Profile other, KernelFacts newFacts) {
        facts = newFacts;
        architecture = other.architecture;
        version = other.version;
        capabilities = other.capabilities;
        behaviours.addAll(other.behaviours);
    }

    /** Returns a profile that is like this one but for its facts. */
    public Profile withFacts(KernelFacts newFacts) {
        return new Profile(this, newFacts);
    }

    /** Returns a profile that is like this one but for one behaviour. */
    public Profile with(Behaviour behaviour, boolean present) {
        return new Profile(this, behaviour, present);
    }

    public KernelFacts facts() {
        return facts;
    }

    public Architecture architecture() {
        return architecture;
    }

    public boolean jitSupports(JitFeature feature) {
        return architecture.supports(feature, this);
    }

    public boolean has(Behaviour behaviour) {
        return behaviours.contains(behaviour);
    }

    /** For the rows of the helper, kfunc, map and context tables. */
    public boolean isAmong(Releases releases) {
        return releases.include(version);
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
