package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Repository;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * A way to Debian's archive. A method throws {@link KernelUnavailableException} if the archive fails it, whose cause
 * is a {@link java.io.FileNotFoundException} if the mirror lacks the file.
 */
interface Archive {
    /** Returns the mirror that was named, or else the one that apt uses, or else one that this machine has heard of. */
    static Archive of(KernelOptions options) {
        Function<String, Archive> plain =
                url -> new PlainArchive(url, PlainArchive.Publisher.DEBIAN, options.progress());
        return Repository.namedMirror(Build.DEBIAN, options)
                .or(() -> Repository.variable("BPFTWIN_MIRROR"))
                .map(plain)
                .or(AptArchive::find)
                .or(() -> KnownMirrors.described().map(plain))
                .orElseThrow(() -> new KernelUnavailableException(
                        "no Debian mirror is known, since apt has none: give its URL, the folder that holds dists/, "
                                + "with --mirror or BPFTWIN_MIRROR, or install the package python-apt-common",
                        null));
    }

    /** Returns the mirror's URL, without any password. */
    String location();

    /** Returns the suites that this machine is set up for. */
    default List<String> configuredSuites() {
        return List.of();
    }

    /** Fetches a suite's list of amd64 packages, packed or not, into an empty folder. */
    Path fetchIndex(String suite, Path folder) throws IOException;

    /** Fetches a package. The caller checks it. */
    void fetch(String suite, Build.PackageFile file, Path to) throws IOException;

    /** Security updates are an archive of their own, beside the main one. A snapshot of either ends in its time. */
    static String root(String mirror, String suite) {
        String main = mirror.replaceFirst("/+$", "");
        return suite.endsWith("-security") ? main.replaceFirst("(/\\d{8}(T\\d{6}Z)?)?$", "-security$1") : main;
    }
}
