package dev.bpftwin.cli;

import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.internal.text.Escape;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Where kernels come from, and where they are kept. */
final class CacheFlags {
    @Option(
            names = "--cache",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "Keep kernels here (default: $BPFTWIN_CACHE, or ~/.cache/bpftwin).")
    private @Nullable Path cache;

    @Option(
            names = "--mirror",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            description = "Pull from this Debian mirror (default: $BPFTWIN_MIRROR, or apt's).")
    private @Nullable URI mirror;

    TargetOptions options(PrintWriter progress) {
        TargetOptions options = TargetOptions.defaults().withProgress(line -> progress.println(Escape.terminal(line)));
        if (cache != null) {
            options = options.withCache(cache);
        }
        return mirror == null ? options : options.withMirror(mirror);
    }
}
