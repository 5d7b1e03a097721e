package dev.bpftwin.kernels.internal.source;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.cache.Store;
import java.io.FileNotFoundException;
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
import org.jspecify.annotations.Nullable;

/** The builds that a name's repository offers. Each suite's list is kept for a day, and longer if it cannot be fetched. */
final class Catalog {
    static final String SHELF = "suites";
    static final Duration USUAL_AGE = Duration.ofDays(1);

    private static final String INDEX = "Packages";

    private final KernelOptions options;
    private final Query query;
    private final Lazy<Repository> repository;
    private final long oldestMillis;
    private final Map<Build, KernelUnavailableException> gone = new LinkedHashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private @Nullable String gap;

    Catalog(Query query, KernelOptions options, Duration maxAge) {
        this.query = query;
        this.options = options;
        repository = new Lazy<>(() -> query.repository(options));
        oldestMillis = System.currentTimeMillis() - maxAge.toMillis();
    }

    Repository repository() {
        return repository.get();
    }

    /** Returns why a list that may have a newer build was not read, if one was not. One that is no longer there has none. */
    Optional<String> gap() {
        return Optional.ofNullable(gap);
    }

    /** Passes over a build from now on. */
    void forget(Build build, KernelUnavailableException why) {
        gone.put(build, why);
    }

    /** Returns the newest build that the name means. */
    Build resolve() {
        List<Build> seen = new ArrayList<>();
        for (List<String> suites : repository().suites()) {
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
                            + listing() + "\n" + first.getMessage(),
                    first);
        }
        requireAny(seen);
        String series = seen.stream()
                .sorted(Build.ORDER)
                .map(build -> build.version().series())
                .distinct()
                .collect(Collectors.joining(", "));
        throw new BadInputException(query + ": the archive has no such build. It has the series " + series
                + "; see " + listing()
                + (problems.isEmpty() ? "" : ". Not searched: " + problems));
    }

    /** Returns the builds of all the repository's suites, oldest first. */
    List<Build> all() {
        List<Build> builds = new ArrayList<>();
        repository().suites().forEach(suites -> builds.addAll(builds(suites)));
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
                            .orElse("the archive at " + repository().location() + " has no kernels there"),
                    null);
        }
    }

    private String listing() {
        String[] words = query.toString().split("/", 3);
        return "`bpftwin kernels list --available"
                + (query.distribution().equals(Build.DEBIAN) ? "" : " " + words[0] + "/" + words[1]) + "`";
    }

    private List<Build> builds(List<String> suites) {
        Store store = Store.writable(options.cache(), SHELF);
        List<Build> builds = new ArrayList<>();
        for (String suite : suites) {
            String key = Keys.of(suite) + "-"
                    + Integer.toHexString(repository().location().hashCode());
            try {
                builds.addAll(read(store.obtain(key, this::isFresh, folder -> fetch(suite, folder)), suite));
            } catch (KernelUnavailableException e) {
                problems.add(String.valueOf(e.getMessage()));
                gap = e.getCause() instanceof FileNotFoundException ? gap : e.getMessage();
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
        String condensed;
        try {
            condensed = repository().fetchList(suite, scratch);
        } catch (BadInputException | IllegalArgumentException e) {
            throw new KernelUnavailableException("cannot read the list of " + suite + ": " + e.getMessage(), e);
        }
        Files.writeString(folder.resolve(INDEX), condensed);
        Folders.delete(scratch);
        return Map.of("fetched", Long.toString(System.currentTimeMillis()));
    }

    private List<Build> read(Entry entry, String suite) {
        try {
            return repository().parse(Files.readString(entry.folder().resolve(INDEX)), suite);
        } catch (IOException e) {
            throw new KernelUnavailableException("the list of " + suite + " was removed while in use", e);
        }
    }
}
