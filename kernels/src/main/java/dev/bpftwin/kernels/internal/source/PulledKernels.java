package dev.bpftwin.kernels.internal.source;

import dev.bpftwin.kernel.AbsentModules;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.image.CachedModules;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.image.Unpacker;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The pulled kernels of one distribution. A name that was pulled keeps its meaning, with no network, until it is pulled again: a series
 * does not move under a running project, nor because a bisection pulled one of its older builds.
 */
public final class PulledKernels {
    private static final String BUILD = "build";
    private static final String RELEASE = "listed release";
    private static final int MAX_MISSING_BUILDS = 8;

    private final KernelOptions options;
    private final String distribution;
    private final Store kernels;
    private final Store modules;
    private final Store pins;

    /** A build in the cache. */
    public record Pulled(Build build, Entry entry, KernelImage image) {}

    /** Uses the cache and the mirror of these options. */
    public PulledKernels(String distribution, KernelOptions options) {
        this.distribution = distribution;
        this.options = options;
        kernels = new Store(options.cache(), distribution);
        modules = new Store(options.cache(), CachedModules.SHELF);
        pins = new Store(options.cache(), "names");
    }

    /** Returns what is in the cache, oldest first. */
    public List<Pulled> pulled() {
        return kernels.entries().stream()
                .map(this::describe)
                .sorted(Comparator.comparing(Pulled::build, Build.ORDER))
                .toList();
    }

    private Pulled describe(Entry entry) {
        KernelVersion version = KernelVersion.parse(entry.note("listed"));
        String release = entry.note(RELEASE).isEmpty() ? entry.key() : entry.note(RELEASE);
        return new Pulled(
                new Build(distribution, release, version, entry.note("suite"), List.of()),
                entry,
                new KernelImage(entry, null, options));
    }

    /** Returns the newest intact build in the cache that a query means. */
    public Optional<Pulled> findPulled(Query query, KernelImage.Use use) {
        List<Pulled> all = pulled();
        for (int i = all.size() - 1; i >= 0; i--) {
            if (query.matches(all.get(i).build) && use.accepts(all.get(i).entry)) {
                return Optional.of(all.get(i));
            }
        }
        return Optional.empty();
    }

    /** Returns a build, pulling it only if need be. */
    public Pulled open(Query query, KernelImage.Use use) {
        Optional<Pulled> known = pins.find(query.pinKey())
                .flatMap(pin -> kernels.find(pin.note(BUILD)))
                .filter(use::accepts)
                .map(this::describe)
                .or(() -> query.isMoving() ? Optional.empty() : findPulled(query, use));
        if (known.isPresent()) {
            return known.get();
        }
        try {
            return pull(query, new Catalog(query, options, Catalog.USUAL_AGE));
        } catch (KernelUnavailableException e) {
            Pulled standIn = findPulled(query, use).orElseThrow(() -> e);
            options.progress().accept("warning: using " + standIn.build.name() + ", since " + e.getMessage());
            return standIn;
        }
    }

    /**
     * Pulls the newest build that a query means, by lists that are at most {@code maxAge} old. It also gets the modules
     * ready, which a target leaves until an object asks for one.
     */
    public Pulled pull(Query query, Duration maxAge) {
        Catalog catalog = new Catalog(query, options, maxAge);
        Pulled pulled = pull(query, catalog);
        if (!hasPackage(pulled.entry) && AbsentModules.arePossible(pulled.image, false)) {
            Build build = catalog.resolve();
            try {
                pulled = describe(kernels.obtain(
                        build.key(), PulledKernels::hasPackage, folder -> fetch(catalog, build, folder)));
            } catch (KernelUnavailableException e) {
                options.progress()
                        .accept("warning: " + build.name() + " stays without modules, since " + e.getMessage());
            }
        }
        pulled.image.moduleCatalog().ifPresent(ModuleCatalog::names);
        return pulled;
    }

    private static boolean hasPackage(Entry entry) {
        return entry.file(KernelImage.PACKAGE).isPresent() && entry.isIntact(KernelImage::isPackage);
    }

    private Pulled pull(Query query, Catalog catalog) {
        for (int missing = 0; ; missing++) {
            Build build = catalog.resolve();
            try {
                return pull(query, build, catalog);
            } catch (KernelUnavailableException e) {
                // A list may outlive its files, as when a suite is retired.
                if (!(e.getCause() instanceof FileNotFoundException) || missing == MAX_MISSING_BUILDS) {
                    throw e;
                }
                options.progress().accept("warning: the mirror lists " + build.name() + ", but does not have it");
                catalog.forget(build, e);
            }
        }
    }

    private Pulled pull(Query query, Build build, Catalog catalog) {
        Entry entry =
                kernels.obtain(build.key(), KernelImage.Use.BOOT::accepts, folder -> fetch(catalog, build, folder));
        if (query.isMoving() && catalog.gap().isPresent()) {
            options.progress()
                    .accept("warning: " + query + " stands for " + build.name()
                            + " only this once, since a newer build may be missed: "
                            + catalog.gap().get());
        } else {
            pins.obtain(
                    query.pinKey(), pin -> pin.note(BUILD).equals(build.key()), folder -> Map.of(BUILD, build.key()));
        }
        return describe(entry);
    }

    private Map<String, String> fetch(Catalog catalog, Build build, Path folder) throws IOException {
        long bytes = build.files().stream().mapToLong(Build.PackageFile::size).sum();
        options.progress()
                .accept("pulling " + build.name() + " from " + build.suite() + " (" + (bytes >> 20) + " MiB)");
        List<Path> packages = new ArrayList<>();
        for (Build.PackageFile file : build.files()) {
            Path saved = folder.resolve(packages.size() + ".download");
            catalog.repository().fetch(build.suite(), file, saved);
            Sha256.require(saved, file.sha256(), file.path());
            packages.add(saved);
        }
        Map<String, String> notes;
        try {
            notes = Unpacker.unpack(packages, folder);
        } catch (BadInputException e) {
            throw e.in(build.name());
        }
        boolean apart = build.files().stream().anyMatch(Build.PackageFile::isModules);
        for (int i = 0, kept = 0; i < packages.size(); i++) {
            if (apart ? build.files().get(i).isModules() : i == 0) {
                Files.move(packages.get(i), folder.resolve(KernelImage.packageFile(kept++)));
            }
        }
        for (Path saved : packages) {
            Files.deleteIfExists(saved);
        }
        notes.put("suite", build.suite());
        notes.put(
                "listed",
                build.distribution().equals(Build.OCI)
                        ? notes.getOrDefault(KernelImage.VERSION, "0.0")
                        : build.version().toString());
        notes.put(RELEASE, build.release());
        notes.put(KernelImage.NAME, build.name());
        notes.put("sha256", build.files().get(0).sha256());
        return notes;
    }

    /** Returns all the builds in the suites where a name is looked for, oldest first. */
    public List<Build> available(Query query) {
        return new Catalog(query, options, Catalog.USUAL_AGE).all();
    }

    /** Returns the bytes that a build takes in the cache, with its modules if they are unpacked. */
    public long size(Pulled pulled) {
        return pulled.entry.size()
                + modules.find(pulled.entry.key()).map(Entry::size).orElse(0L);
    }

    /** Removes a build. */
    public void remove(Pulled pulled) {
        kernels.remove(pulled.entry.key());
        modules.remove(pulled.entry.key());
    }

    /** Removes all builds, names and lists. */
    public void clear() {
        kernels.clear();
        modules.clear();
        pins.clear();
        new Store(options.cache(), Catalog.SHELF).clear();
    }
}
