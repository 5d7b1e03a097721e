package dev.bpftwin.matrix.internal.bisect;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.debian.BuildQuery;
import dev.bpftwin.matrix.internal.debian.DebianKernels;
import dev.bpftwin.matrix.internal.image.KernelImage;
import java.util.List;

/** Chooses the Debian builds to search. */
public final class DebianRange {
    private DebianRange() {}

    /**
     * Returns the names of the builds from one end to the other, and pulls the first. A range starts at the newest build
     * of a series, so if the mirror has lost that one, skipping it would leave the whole series out.
     */
    public static List<String> between(String first, String last, TargetOptions options) {
        KernelCache cache = new KernelCache(options);
        DebianKernels debian = new DebianKernels(options);
        List<String> builds = cache.buildsBetween(first, last);
        try {
            debian.open(BuildQuery.parse(builds.get(0)), KernelImage.Use.MODEL);
            return builds;
        } catch (KernelUnavailableException lost) {
            BuildQuery wanted = BuildQuery.parse(first);
            try {
                String release =
                        debian.open(wanted, KernelImage.Use.MODEL).build().release();
                return cache.buildsBetween(new BuildQuery(wanted.suite(), release).toString(), last);
            } catch (KernelUnavailableException alsoLost) {
                // The search skips it, and says why.
                return builds;
            }
        }
    }
}
