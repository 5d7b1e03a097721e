package dev.bpftwin.matrix;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.kernels.internal.debian.Build;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.debian.DebianKernels;
import dev.bpftwin.kernels.internal.debian.DebianRange;
import dev.bpftwin.kernels.internal.image.LocalImages;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Debian's kernels: those that its archive offers, and those that are pulled. Several threads and processes may share
 * a cache.
 *
 * <p>A name is {@code debian/} and then a series, an upstream version or a release, with or without a suite before it:
 * {@code debian/6.12}, {@code debian/6.12.121}, {@code debian/6.1.0-59}, {@code debian/trixie/6.12}. A method throws
 * {@link BadInputException} for a name that means no build, and {@link KernelUnavailableException} if it needs the
 * archive and cannot reach it.
 */
public final class KernelCache {
    /** Long enough that pulling several names reads each list once. */
    private static final Duration FRESH = Duration.ofMinutes(5);

    private final TargetOptions options;
    private final DebianKernels debian;

    /**
     * One build.
     *
     * @param name means this build alone; with {@code vm:} or {@code model:} before it, it is a target
     * @param bytes its size in the cache if it is pulled, and otherwise that of the download
     * @param folder where it is, if it is pulled
     */
    public record Listing(String name, KernelVersion version, String suite, long bytes, Optional<Path> folder) {}

    /** Uses the cache, the mirror and the progress sink of these options. */
    public KernelCache(TargetOptions options) {
        this.options = options;
        debian = new DebianKernels(options);
    }

    /** Returns the usual spelling of a name, such as {@code debian/6.12} for {@code 6.12}. */
    public static String spelling(String name) {
        return BuildQuery.parse(name).toString();
    }

    /** Returns the pulled builds, oldest first. */
    public List<Listing> pulled() {
        return debian.pulled().stream().map(this::listing).toList();
    }

    /** Returns the pulled builds that a name could mean, oldest first. */
    public List<Listing> pulled(String name) {
        BuildQuery query = BuildQuery.parse(name);
        return debian.pulled().stream()
                .filter(pulled -> query.matches(pulled.build()))
                .map(this::listing)
                .toList();
    }

    /** Returns the builds in the usual suites, oldest first. */
    public List<Listing> available() {
        return listings(debian.available(""));
    }

    /** Returns the builds in the archive that a name could mean, oldest first. */
    public List<Listing> available(String name) {
        BuildQuery query = BuildQuery.parse(name);
        return listings(
                debian.available(query.suite()).stream().filter(query::matches).toList());
    }

    /** Pulls the newest build that a name means, unless it is there and intact. The name then stands for that build. */
    public Listing pull(String name) {
        return listing(debian.pull(BuildQuery.parse(name), FRESH));
    }

    /** Removes the pulled builds that a name could mean, and returns them. */
    public List<Listing> remove(String name) {
        BuildQuery query = BuildQuery.parse(name);
        List<Listing> removed = new ArrayList<>();
        for (DebianKernels.Pulled pulled : debian.pulled()) {
            if (query.matches(pulled.build())) {
                removed.add(listing(pulled));
                debian.remove(pulled);
            }
        }
        return removed;
    }

    /** Removes every pulled build, and all that was unpacked from images given by path. */
    public void clear() {
        debian.clear();
        new Store(options.cache(), LocalImages.SHELF).clear();
    }

    /**
     * Returns the names of the builds from one end to the other, ends included, with one build for each upstream
     * version. An end is the newest build that its name means, as it is for a target. Nothing is pulled.
     */
    public List<String> buildsBetween(String first, String last) {
        return DebianRange.between(first, last, options);
    }

    /** Returns a kernel's types, from raw BTF or from any image that a model could be made of, which is unpacked here. */
    public Btf typesIn(Path file) {
        return TypesFile.read(file, options);
    }

    private List<Listing> listings(List<Build> builds) {
        List<Listing> pulled = pulled();
        return builds.stream()
                .map(build -> pulled.stream()
                        .filter(listing -> listing.name.equals(build.name()))
                        .findFirst()
                        .orElseGet(() -> new Listing(
                                build.name(),
                                build.version(),
                                build.suite(),
                                build.files().stream()
                                        .mapToLong(Build.PackageFile::size)
                                        .sum(),
                                Optional.empty())))
                .toList();
    }

    private Listing listing(DebianKernels.Pulled pulled) {
        Build build = pulled.build();
        return new Listing(
                build.name(),
                build.version(),
                build.suite(),
                debian.size(pulled),
                Optional.of(pulled.entry().folder()));
    }
}
