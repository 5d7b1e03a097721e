package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.cache.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The builds that the archive offers. Each suite's list is kept for a day, and longer if it cannot be fetched. */
final class Catalog {
    static final String SHELF = "suites";
    static final Duration USUAL_AGE = Duration.ofDays(1);

    /** Short lists, which have the newest builds. Of equal builds, the one in an earlier suite is taken. */
    private static final List<String> UPDATES = List.of(
            "bookworm-security", "trixie-security", "trixie-backports", "bookworm-backports", "bullseye-security");
    /** Lists of tens of megabytes, fetched only when the others do not answer. */
    private static final List<String> RELEASES = List.of("bookworm", "trixie", "bullseye");

    private static final String INDEX = "Packages";

    private final KernelOptions options;
    private final Lazy<Archive> archive;
    private final long oldestMillis;
    private final Map<Build, KernelUnavailableException> gone = new LinkedHashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();

    Catalog(KernelOptions options, Duration maxAge) {
        this.options = options;
        archive = new Lazy<>(() -> Archive.of(options));
        oldestMillis = System.currentTimeMillis() - maxAge.toMillis();
    }

    Archive archive() {
        return archive.get();
    }

    /** Passes over a build from now on. */
    void forget(Build build, KernelUnavailableException why) {
        gone.put(build, why);
    }

    /** Returns the newest build that a query means. */
    Build resolve(BuildQuery query) {
        List<Build> seen = new ArrayList<>();
        for (List<String> suites : tiers(query.suite())) {
            seen.addAll(builds(suites));
            seen.removeAll(gone.keySet());
            Optional<Build> newest = seen.stream().filter(query::matches).max(Build.ORDER);
            if (newest.isPresent()) {
                return newest.get();
            }
        }
        if (!gone.isEmpty()) {
            KernelUnavailableException first = gone.values().iterator().next();
            throw new KernelUnavailableException(
                    "the mirror still lists " + query + ", but no longer has its files; choose another build from "
                            + "`bpftwin kernels list --available`\n" + first.getMessage(),
                    first);
        }
        requireAny(seen);
        String series = seen.stream()
                .sorted(Build.ORDER)
                .map(build -> build.version().series())
                .distinct()
                .collect(Collectors.joining(", "));
        throw new BadInputException(query + ": the archive has no such build. It has the series " + series
                + "; see `bpftwin kernels list --available`"
                + (problems.isEmpty() ? "" : ". Not searched: " + problems));
    }

    /** Returns the builds of one suite, or of all the usual ones, oldest first. */
    List<Build> all(String suite) {
        List<Build> builds = new ArrayList<>();
        tiers(suite).forEach(suites -> builds.addAll(builds(suites)));
        requireAny(builds);
        problems.forEach(problem -> options.progress().accept("warning: " + problem));
        Set<String> releases = new LinkedHashSet<>();
        return builds.stream()
                .filter(build -> releases.add(build.release()))
                .sorted(Build.ORDER)
                .toList();
    }

    private void requireAny(List<Build> builds) {
        if (builds.isEmpty()) {
            throw new KernelUnavailableException(
                    problems.stream()
                            .findFirst()
                            .orElse("the archive at " + archive().location() + " has no kernels there"),
                    null);
        }
    }

    private List<List<String>> tiers(String suite) {
        if (!suite.isEmpty()) {
            return List.of(List.of(suite));
        }
        Set<String> rest = new LinkedHashSet<>(RELEASES);
        rest.addAll(archive().configuredSuites());
        rest.removeAll(UPDATES);
        return List.of(UPDATES, List.copyOf(rest));
    }

    private List<Build> builds(List<String> suites) {
        Store store = Store.writable(options.cache(), SHELF);
        List<Build> builds = new ArrayList<>();
        for (String suite : suites) {
            String key = suite + "-" + Integer.toHexString(archive().location().hashCode());
            try {
                builds.addAll(read(store.obtain(key, this::isFresh, folder -> fetch(suite, folder)), suite));
            } catch (KernelUnavailableException e) {
                problems.add(String.valueOf(e.getMessage()));
                store.find(key)
                        .filter(old -> old.isIntact(file -> true))
                        .ifPresent(old -> builds.addAll(read(old, suite)));
            }
        }
        return builds;
    }

    private boolean isFresh(Entry entry) {
        return entry.isIntact(file -> true) && Long.parseLong(entry.note("fetched")) > oldestMillis;
    }

    private Map<String, String> fetch(String suite, Path folder) throws IOException {
        options.progress().accept("reading the list of " + suite);
        Path scratch = Files.createDirectory(folder.resolve("download"));
        Path index = archive().fetchIndex(suite, scratch);
        String condensed;
        try {
            condensed = PackageIndex.condense(index);
        } catch (IOException | BadInputException e) {
            throw new KernelUnavailableException("cannot read the list of " + suite + ": " + e.getMessage(), e);
        }
        Files.writeString(folder.resolve(INDEX), condensed);
        Folders.delete(scratch);
        return Map.of("fetched", Long.toString(System.currentTimeMillis()));
    }

    private static List<Build> read(Entry entry, String suite) {
        try {
            return PackageIndex.parse(Files.readString(entry.folder().resolve(INDEX)), suite);
        } catch (IOException e) {
            throw new KernelUnavailableException("the list of " + suite + " was removed while in use", e);
        }
    }
}
