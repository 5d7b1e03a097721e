package dev.bpftwin.kernels.internal.source;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A place that lists builds, and has their packages. A method throws {@link KernelUnavailableException} if the place fails
 * it, whose cause is a {@link java.io.FileNotFoundException} if a file is not there.
 */
public interface Repository {
    /** Returns its URL, without any password. */
    String location();

    /** Returns the names of the lists to search. A later group is fetched only if the earlier ones do not answer. */
    List<List<String>> suites();

    /** Fetches a list with the help of an empty folder, and returns the little of it that is about kernels. */
    String fetchList(String suite, Path scratch) throws IOException;

    /** Reads what {@link #fetchList} returned. */
    List<Build> parse(String list, String suite);

    /** Fetches a package. The caller checks it. */
    void fetch(String suite, Build.PackageFile file, Path to) throws IOException;

    /** Returns the mirror that the user named for one distribution, or else for whichever is used. */
    static Optional<String> namedMirror(String distribution, KernelOptions options) {
        return variable("BPFTWIN_MIRROR_" + distribution.toUpperCase(Locale.ROOT))
                .or(() -> options.mirror().map(Object::toString));
    }

    static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).map(String::strip).filter(value -> !value.isEmpty());
    }
}
