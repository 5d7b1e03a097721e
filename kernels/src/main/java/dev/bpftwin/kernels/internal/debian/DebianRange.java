package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Chooses the Debian builds to search. */
public final class DebianRange {
    private DebianRange() {}

    /** Returns the names of the builds from one end to the other, with one build for each upstream version. */
    public static List<String> between(String first, String last, KernelOptions options) {
        BuildQuery from = BuildQuery.parse(first);
        BuildQuery to = BuildQuery.parse(last);
        List<Build> builds = new PulledKernels(Build.DEBIAN, options)
                .available(from.suite().equals(to.suite()) ? from : BuildQuery.ANY);
        Build start = newest(builds, from);
        Build end = newest(builds, to);
        boolean descending = Build.ORDER.compare(start, end) > 0;
        KernelVersion low = (descending ? end : start).version();
        KernelVersion high = (descending ? start : end).version();
        List<String> names = new ArrayList<>(builds.stream()
                .map(Build::version)
                .distinct()
                .filter(version -> version.compareTo(low) > 0 && version.compareTo(high) < 0)
                .map(version -> nameOf(newest(builds, new BuildQuery("", version.toString())), from))
                .toList());
        if (descending) {
            Collections.reverse(names);
        }
        names.add(0, nameOf(start, from));
        if (!end.equals(start)) {
            names.add(nameOf(end, to));
        }
        return List.copyOf(names);
    }

    private static String nameOf(Build build, BuildQuery query) {
        return new BuildQuery(query.suite().equals(build.suite()) ? query.suite() : "", build.release()).toString();
    }

    private static Build newest(List<Build> builds, BuildQuery query) {
        return builds.stream()
                .filter(query::matches)
                .max(Build.ORDER)
                .orElseThrow(() -> new BadInputException(
                        query + ": the archive has no such build; see `bpftwin kernels list --available`"));
    }

    /**
     * Returns the builds {@link #between} two ends, and pulls the first. A range starts at the newest build
     * of a series, so if the mirror has lost that one, skipping it would leave the whole series out.
     */
    public static List<String> toSearch(String first, String last, KernelOptions options) {
        PulledKernels debian = new PulledKernels(Build.DEBIAN, options);
        List<String> builds = between(first, last, options);
        try {
            debian.open(BuildQuery.parse(builds.get(0)), KernelImage.Use.MODEL);
            return builds;
        } catch (KernelUnavailableException lost) {
            BuildQuery wanted = BuildQuery.parse(first);
            try {
                String release =
                        debian.open(wanted, KernelImage.Use.MODEL).build().release();
                return between(new BuildQuery(wanted.suite(), release).toString(), last, options);
            } catch (KernelUnavailableException alsoLost) {
                // The search skips it, and says why.
                return builds;
            }
        }
    }
}
