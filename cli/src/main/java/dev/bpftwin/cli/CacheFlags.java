package dev.bpftwin.cli;

import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.text.Escape;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** Where kernels come from, and where they are kept. */
final class CacheFlags {
    private final Syntax syntax;
    private final Supplier<Optional<Path>> cache;
    private final Supplier<Optional<URI>> mirror;

    CacheFlags(Syntax syntax) {
        this.syntax = syntax;
        cache = syntax.optional(
                "--cache", "DIR", Path.class, "Keep kernels here (default: $BPFTWIN_CACHE, or ~/.cache/bpftwin).");
        mirror = syntax.optional(
                "--mirror",
                "URL",
                URI.class,
                "Pull from this mirror (for Debian, the default is $BPFTWIN_MIRROR, or apt's).");
    }

    TargetOptions options() {
        TargetOptions options = TargetOptions.defaults();
        options = cache.get().map(options::withCache).orElse(options);
        return mirror.get().map(options::withMirror).orElse(options);
    }

    /** Returns options that report progress on standard error. */
    TargetOptions talkativeOptions() {
        return options().withProgress(line -> syntax.err().println(Escape.terminal(line)));
    }
}
