package dev.bpftwin.verifier;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernel.ModuleScope;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.Verifier;
import dev.bpftwin.verifier.internal.btf.BtfLoading;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Departures;
import dev.bpftwin.verifier.internal.profile.Doubts;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.Presence;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.release.Coverage;
import dev.bpftwin.verifier.internal.syscall.MapCreation;
import dev.bpftwin.verifier.internal.syscall.MapUpdates;
import dev.bpftwin.verifier.internal.syscall.ProgramAdmission;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * Predicts what one Linux kernel answers to {@code bpf()}, without I/O or native code. Thread-safe.
 *
 * <p>A request that the model does not cover is {@linkplain dev.bpftwin.kernel.Verdict#UNDECIDED undecided}, with the
 * reason. That includes every request to a kernel before 5.18.12, but for the later updates of 5.10 and 5.15.
 *
 * <p>A kernel's release tells which {@linkplain #behaviours behaviours} it has, and may leave some {@linkplain
 * #unknownBehaviours unknown}: a vendor's build, or a stable update newer than any that was read, may have any later
 * change. A request whose verdict hangs on one of those is undecided, and the reason names it. Any other gets its verdict,
 * with the errno, counts and log of a kernel that has none of them.
 */
public final class ModelKernel implements Kernel {
    /** Released names of changes to the kernel that make no difference to any answer. */
    private static final Set<String> WITHOUT_EFFECT =
            Set.of("BITWISE_SIGN_FROM_RESULT", "FAST_KFUNCS_BY_FLAG", "SIGNED_LOW_RANGE_LEFT_OUT");

    private final Coverage coverage;
    private final Profile profile;
    private final DescriptorTable descriptors;
    private final Map<List<String>, ModelKernel> byModules = new ConcurrentHashMap<>();

    private ModelKernel(Coverage coverage, Profile profile) {
        this(coverage, profile, new DescriptorTable(profile));
    }

    private ModelKernel(Coverage coverage, Profile profile, DescriptorTable descriptors) {
        this.coverage = coverage;
        this.profile = profile;
        this.descriptors = descriptors;
    }

    /** Returns the model of a kernel as root sees it. */
    public static ModelKernel of(KernelFacts facts) {
        return of(facts, EnumSet.allOf(Capability.class));
    }

    /** Returns the model of a kernel as a caller with just these capabilities sees it. */
    public static ModelKernel of(KernelFacts facts, Set<Capability> capabilities) {
        Coverage coverage = Coverage.of(facts);
        return new ModelKernel(coverage, new Profile(new ModelFacts(facts), coverage.facts(), capabilities));
    }

    /** Returns the model of a kernel that was measured. The name of its release tells this model nothing. */
    public static ModelKernel of(KernelFacts facts, Measurements measurements, Set<Capability> capabilities) {
        Coverage coverage = Coverage.measured(facts, measurements.behaviours(), measurements.shortfall());
        Profile profile = new Profile(new ModelFacts(facts), coverage.facts(), capabilities);
        return new ModelKernel(coverage, profile.with(new Departures(measurements.departures())));
    }

    /** Returns the names of the kfuncs that the model knows, whichever kernels have them. */
    public static Set<String> kfuncs() {
        return Kfuncs.names();
    }

    /** Returns the series whose models were checked against real kernels, such as "6.12", oldest first. */
    public static List<String> series() {
        return referenceVersions().stream().map(KernelVersion::series).toList();
    }

    /** Returns, for each of the {@link #series}, the release that its profile describes best. */
    public static List<KernelVersion> referenceVersions() {
        return Coverage.REFERENCES;
    }

    /**
     * Returns the release that stands for a series, such as "6.8": its {@linkplain #referenceVersions reference}, or else
     * the latest whose behaviours are known best.
     *
     * @throws IllegalArgumentException if the text does not start with a version
     */
    public static KernelVersion versionOf(String series) {
        return Coverage.bestKnown(KernelVersion.parse(series));
    }

    /**
     * Tells whether this kernel is of none of the {@link #series}, or has {@link #unknownBehaviours}. Whoever shows its
     * answers should say so.
     */
    public boolean isApproximate() {
        return approximation().isPresent();
    }

    /** Returns in what way the answers are approximate, if they are. */
    public Optional<String> approximation() {
        return coverage.caveat();
    }

    /** Returns the behaviours that this kernel is known to have. */
    public List<KernelBehaviour> behaviours() {
        return behaviours(Presence.PRESENT);
    }

    /** Returns the behaviours that this kernel may or may not have. {@link #withBehaviour} settles one. */
    public List<KernelBehaviour> unknownBehaviours() {
        return behaviours(Presence.UNKNOWN);
    }

    /**
     * Returns a new model, with no descriptors, that is like this one but for one behaviour.
     *
     * @throws IllegalArgumentException if no behaviour has that name
     */
    public ModelKernel withBehaviour(String name, boolean present) {
        String key = name.toUpperCase(Locale.ROOT);
        if (WITHOUT_EFFECT.contains(key)) {
            return new ModelKernel(coverage, profile);
        }
        Fact fact =
                Fact.named(key).orElseThrow(() -> new IllegalArgumentException("no kernel behaviour is named " + name));
        return new ModelKernel(coverage, profile.with(fact, Presence.of(present)));
    }

    /** Returns how many of the descriptors that this kernel gave out are still open. */
    public int openDescriptors() {
        return descriptors.size();
    }

    @Override
    public KernelFacts facts() {
        return profile.facts();
    }

    /** Each scope is a model of its own, so threads can work on objects with different modules at once. */
    @Override
    public ModuleScope withModules(Collection<String> modules) {
        Optional<ModuleCatalog> catalog = facts().moduleCatalog();
        if (modules.isEmpty() || catalog.isEmpty()) {
            return ModuleScope.of(this);
        }
        return ModuleScope.of(byModules.computeIfAbsent(catalog.get().withDependencies(modules), names -> {
            Profile loaded = profile.withFacts(new FactsWithModules(facts(), catalog.get(), names));
            return new ModelKernel(coverage, loaded, new DescriptorTable(loaded, descriptors));
        }));
    }

    @Override
    public Outcome loadBtf(byte[] btf, LogRequest log) {
        return answer(log, (asked, buffer, counters) -> BtfLoading.load(asked, btf, buffer));
    }

    @Override
    public Outcome createMap(MapCreate request) {
        return answer(LogRequest.NONE, (asked, log, counters) -> MapCreation.create(asked, request, descriptors));
    }

    @Override
    public Outcome loadProgram(ProgramLoad request) {
        return answer(request.log(), (asked, log, counters) -> {
            Program program = ProgramAdmission.admit(asked, request, descriptors);
            log.open();
            VerifiedProgram verified = Verifier.verify(program, log, counters);
            log.requireRoom();
            ProgramAdmission.install(verified);
            return verified;
        });
    }

    @Override
    public void updateElement(Descriptor map, byte[] key, byte[] value, long flags) {
        // The updates that ask for a fact put a program or a map into an element, which can be done twice.
        ToIntFunction<Profile> update = asked -> {
            try {
                MapUpdates.update(asked, descriptors, map, key, value, flags);
                return 0;
            } catch (Refusal refusal) {
                return refusal.errno();
            }
        };
        Profile presuming = Doubts.fresh(profile);
        int errno = update.applyAsInt(presuming);
        try {
            Doubts.dispel(presuming, other -> (update.applyAsInt(other) == 0) == (errno == 0));
        } catch (Undecided e) {
            throw BpfException.undecided(String.valueOf(e.getMessage()));
        }
        if (errno != 0) {
            throw new BpfException("updating a map element", errno);
        }
    }

    @Override
    public void freeze(Descriptor map) {
        perform("freezing a map", () -> MapUpdates.freeze(profile, descriptors.map(map.number())));
    }

    @Override
    public void mapArena(Descriptor arena, long address, long size, long offset, byte[] contents) {
        perform("mapping an arena", () -> MapUpdates.mapArena(profile, descriptors.map(arena.number()), address, size));
    }

    @Override
    public void close() {
        descriptors.clear();
    }

    @Override
    public String toString() {
        return "model of " + facts().release();
    }

    private List<KernelBehaviour> behaviours(Presence presence) {
        return profile.known().thatAre(presence).stream()
                .map(fact -> new KernelBehaviour(fact.name(), fact.description()))
                .toList();
    }

    private static void perform(String action, Runnable command) {
        try {
            command.run();
        } catch (Refusal refusal) {
            throw new BpfException(action, refusal.errno());
        }
    }

    private Outcome answer(LogRequest request, Attempt.Command command) {
        if (!coverage.answers()) {
            return Outcome.undecided(coverage.caveat().orElseThrow());
        }
        return orUndecided(() -> Attempt.answer(command, profile, request, descriptors));
    }

    /** A fault of the model must not pass for an answer, nor stop the caller's other loads. */
    private static Outcome orUndecided(Supplier<Outcome> answer) {
        try {
            return answer.get();
        } catch (Undecided | BadInputException e) {
            return Outcome.undecided(String.valueOf(e.getMessage()));
        } catch (RuntimeException | StackOverflowError e) {
            StackTraceElement[] trace = e.getStackTrace();
            return Outcome.undecided("the model failed: " + e + (trace.length == 0 ? "" : " at " + trace[0]));
        } catch (OutOfMemoryError e) {
            return Outcome.undecided("the model ran out of memory; give the JVM more with -Xmx");
        }
    }
}
