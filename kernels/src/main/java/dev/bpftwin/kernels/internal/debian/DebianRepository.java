package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Repository;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The cloud kernels in Debian's archive.
 *
 * @param onlySuite the one suite to look in; empty for the usual ones
 */
record DebianRepository(Archive archive, String onlySuite) implements Repository {
    /** Short lists, which have the newest builds. Of equal builds, the one in an earlier suite is taken. */
    private static final List<String> UPDATES = List.of(
            "bookworm-security", "trixie-security", "trixie-backports", "bookworm-backports", "bullseye-security");
    /** Lists of tens of megabytes, fetched only when the others do not answer. */
    private static final List<String> RELEASES = List.of("bookworm", "trixie", "bullseye");

    @Override
    public String location() {
        return archive.location();
    }

    @Override
    public List<List<String>> suites() {
        if (!onlySuite.isEmpty()) {
            return List.of(List.of(onlySuite));
        }
        Set<String> rest = new LinkedHashSet<>(RELEASES);
        rest.addAll(archive.configuredSuites());
        rest.removeAll(UPDATES);
        return List.of(UPDATES, List.copyOf(rest));
    }

    @Override
    public String fetchList(String suite, Path scratch) throws IOException {
        return PackageIndex.condense(archive.fetchIndex(suite, scratch), name -> name.contains(BuildQuery.FLAVOUR));
    }

    @Override
    public List<Build> parse(String list, String suite) {
        return DebianBuilds.in(PackageIndex.parse(list), suite);
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        archive.fetch(suite, file, to);
    }
}
