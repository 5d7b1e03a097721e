package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.KernelCache.Listing;
import dev.bpftwin.matrix.internal.debian.BuildQuery;
import dev.bpftwin.matrix.internal.text.Escape;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "kernels",
        description = "List, pull and remove Debian's kernels.",
        footer = {
            "",
            "A NAME is a series, a version or a release, with or without a suite:",
            "debian/6.12, debian/6.12.121, debian/6.1.0-59, debian/sid/7.3."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class KernelsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private CacheFlags flags;

    @Override
    public Integer call() {
        return list(false, null);
    }

    @Command(name = "list", aliases = "ls", description = "List the pulled kernels.")
    int list(
            @Option(
                            names = {"-a", "--available"},
                            description = "List those in Debian's archive.")
                    boolean available,
            @Parameters(arity = "0..1", paramLabel = "NAME", description = "List only these.") @Nullable String name) {
        List<Listing> builds;
        if (name == null) {
            builds = available ? cache().available() : cache().pulled();
        } else {
            builds = available ? cache().available(name) : cache().pulled(name);
        }
        if (builds.isEmpty()) {
            err().println(
                            available
                                    ? "the archive has no such kernel"
                                    : "nothing is pulled; try `bpftwin kernels pull debian/6.12`");
            return ExitStatus.OK;
        }
        row("Name", "Version", "Suite", "Size", "State");
        for (Listing build : builds) {
            String state = build.folder().isPresent() ? "pulled" : "available";
            row(build.name(), build.version().toString(), build.suite(), (build.bytes() >> 20) + " MiB", state);
        }
        return ExitStatus.OK;
    }

    @Command(name = "pull", description = "Pull the newest build of each name, or repair a damaged one.")
    int pull(@Parameters(arity = "1..*", paramLabel = "NAME", description = "What to pull.") List<String> names) {
        return forEach(names, name -> out().println(cache().pull(name).name()));
    }

    @Command(name = "rm", aliases = "remove", description = "Remove every pulled build of each name.")
    int remove(
            @Option(names = "--all", description = "Remove all kernels, and all that was unpacked from images.")
                    boolean all,
            @Parameters(arity = "0..*", paramLabel = "NAME", description = "What to remove.") @Nullable
                    List<String> names) {
        if (all != (names == null)) {
            throw new BadInputException("give either the kernels to remove, or --all");
        }
        if (names == null) {
            List<Listing> pulled = cache().pulled();
            cache().clear();
            pulled.forEach(build -> out().println("removed " + build.name()));
            return ExitStatus.OK;
        }
        return forEach(names, name -> {
            List<Listing> removed = cache().remove(name);
            if (removed.isEmpty()) {
                throw new BadInputException(BuildQuery.parse(name) + " is not pulled");
            }
            removed.forEach(build -> out().println("removed " + build.name()));
        });
    }

    /** One bad name does not stop the others. */
    private int forEach(List<String> names, Consumer<String> action) {
        boolean bad = false;
        boolean unavailable = false;
        for (String name : names) {
            try {
                action.accept(name);
            } catch (BadInputException | KernelUnavailableException e) {
                err().println("bpftwin: " + Escape.terminal(String.valueOf(e.getMessage())));
                bad |= e instanceof BadInputException;
                unavailable |= e instanceof KernelUnavailableException;
            }
            out().flush();
        }
        return ExitStatus.of(bad, false, unavailable);
    }

    private void row(String name, String version, String suite, String size, String state) {
        out().println(String.format(Locale.ROOT, "%-26s %-10s %-20s %9s  %s", name, version, suite, size, state));
    }

    private KernelCache cache() {
        return new KernelCache(flags.options(err()));
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
