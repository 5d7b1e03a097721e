package dev.bpftwin.matrix;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.debian.DebianRange;
import dev.bpftwin.kernels.internal.image.LocalImages;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import dev.bpftwin.kernels.internal.source.Query;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Distributions' kernels: those that their archives offer, and those that are pulled. Several threads and processes may share
 * a cache.
 *
 * <p>A name is {@code debian/} and then a series, an upstream version or a release, with or without a suite before it:
 * {@code debian/6.12}, {@code debian/6.12.121}, {@code debian/6.1.0-59}, {@code debian/trixie/6.12}. Others are like {@code ubuntu/24.04}, {@code almalinux/9} and {@code oci:ghcr.io/cilium/ci-kernels:6.12}. A method throws
 * {@link BadInputException} for a name that means no build, and {@link KernelUnavailableException} if it needs the
 * archive and cannot reach it.
 */
public final class KernelCache {
    /** Long enough that pulling several names reads each list once. */
    private static final Duration FRESH = Duration.ofMinutes(5);

    private final TargetOptions options;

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
    }

    /** Returns the usual spelling of a name, such as {@code debian/6.12} for {@code 6.12}. */
    public static String spelling(String name) {
        return ImageNames.query(name).toString();
    }

    /** Returns the pulled builds by distribution, and the oldest of each first. */
    public List<Listing> pulled() {
        return ImageNames.DISTRIBUTIONS.stream()
                .flatMap(name -> shelf(name).pulled().stream())
                .map(this::listing)
                .toList();
    }

    /** Returns the pulled builds that a name could mean, oldest first. */
    public List<Listing> pulled(String name) {
        Query query = ImageNames.query(name);
        return shelf(query.distribution()).pulled().stream()
                .filter(pulled -> query.matches(pulled.build()))
                .map(this::listing)
                .toList();
    }

    /** Returns the builds in Debian's usual suites, oldest first. */
    public List<Listing> available() {
        return listings(shelf(Build.DEBIAN).available(BuildQuery.ANY));
    }

    /** Returns the builds in the archive that a name could mean, oldest first. */
    public List<Listing> available(String name) {
        Query query = ImageNames.query(name);
        return listings(shelf(query.distribution()).available(query).stream()
                .filter(query::matches)
                .toList());
    }

    /** Pulls the newest build that a name means, unless it is there and intact. The name then stands for that build. */
    public Listing pull(String name) {
        Query query = ImageNames.query(name);
        return listing(shelf(query.distribution()).pull(query, FRESH));
    }

    /** Removes the pulled builds that a name could mean, and returns them. */
    public List<Listing> remove(String name) {
        Query query = ImageNames.query(name);
        List<Listing> removed = new ArrayList<>();
        PulledKernels shelf = shelf(query.distribution());
        for (PulledKernels.Pulled pulled : shelf.pulled()) {
            if (query.matches(pulled.build())) {
                removed.add(listing(pulled));
                shelf.remove(pulled);
            }
        }
        return removed;
    }

    /** Removes every pulled build, and all that was unpacked from images given by path. */
    public void clear() {
        ImageNames.DISTRIBUTIONS.forEach(name -> shelf(name).clear());
        new Store(options.cache(), LocalImages.SHELF).clear();
    }

    /**
     * Returns the names of the builds from one end to the other, ends included, with one build for each upstream
     * version. An end is the newest build that its name means, as it is for a target. Nothing is pulled.
     */
    public List<String> buildsBetween(String first, String last) {
        return DebianRange.between(first, last, options);
    }

    /** Returns a kernel's types, from raw BTF, from an archive of BTFHub, or from any image that a model could be made of, which is unpacked here. */
    public Btf typesIn(Path file) {
        return TypesFile.read(file, options);
    }

    private PulledKernels shelf(String distribution) {
        return new PulledKernels(distribution, options);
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

    private Listing listing(PulledKernels.Pulled pulled) {
        Build build = pulled.build();
        return new Listing(
                build.name(),
                build.version(),
                build.suite(),
                shelf(build.distribution()).size(pulled),
                Optional.of(pulled.entry().folder()));
    }
}
