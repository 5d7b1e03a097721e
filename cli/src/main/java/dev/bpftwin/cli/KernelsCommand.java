package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.KernelCache.Listing;
import dev.bpftwin.text.Escape;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code bpftwin kernels}, and its subcommands. */
final class KernelsCommand extends Command {
    private final CacheFlags flags = new CacheFlags(syntax.inherited());

    KernelsCommand() {
        super("kernels", "List, pull and remove distributions' kernels.");
        syntax.spec()
                .usageMessage()
                .footer(
                        "",
                        "A NAME is ubuntu/24.04, almalinux/9, rocky/9, amazon/2023, fedora/43 or oci:IMAGE.",
                        "For Debian it is a series, a version or a release, with or without a suite:",
                        "debian/6.12, debian/6.12.121, debian/6.1.0-59, debian/trixie/6.12.");
        syntax.subcommand(new ListCommand(), "ls");
        syntax.subcommand(new PullCommand());
        syntax.subcommand(new RemoveCommand(), "remove");
    }

    @Override
    public Integer call() {
        return list(false, null);
    }

    private final class ListCommand extends Command {
        private final Supplier<Boolean> available =
                syntax.flag("-a --available", "List those in the archive: Debian's, or that of NAME.");
        private final Supplier<Optional<String>> name = syntax.optionalOperand("NAME", "List only these.");

        ListCommand() {
            super("list", "List the pulled kernels.");
        }

        @Override
        public Integer call() {
            return list(available.get(), name.get().orElse(null));
        }
    }

    private final class PullCommand extends Command {
        private final Supplier<List<String>> names = syntax.operands("NAME", 1, "What to pull.");

        PullCommand() {
            super("pull", "Pull the newest build of each name, or repair a damaged one.");
        }

        @Override
        public Integer call() {
            return forEach(
                    names.get(), name -> syntax.out().println(cache().pull(name).name()));
        }
    }

    private final class RemoveCommand extends Command {
        private final Supplier<Boolean> all =
                syntax.flag("--all", "Remove all kernels, and all that was unpacked from images.");
        private final Supplier<List<String>> names = syntax.operands("NAME", 0, "What to remove.");

        RemoveCommand() {
            super("rm", "Remove every pulled build of each name.");
        }

        @Override
        public Integer call() {
            refuseIf(all.get() != names.get().isEmpty(), "give either the kernels to remove, or --all");
            return all.get() ? removeAll() : forEach(names.get(), KernelsCommand.this::remove);
        }
    }

    private int list(boolean available, @Nullable String name) {
        List<Listing> builds;
        if (name == null) {
            builds = available ? cache().available() : cache().pulled();
        } else {
            builds = available ? cache().available(name) : cache().pulled(name);
        }
        if (builds.isEmpty()) {
            String notPulled = name == null
                    ? "nothing is pulled; try `bpftwin kernels pull debian/6.12`"
                    : KernelCache.spelling(name) + " is not pulled";
            syntax.err().println(available ? "the archive has no such kernel" : notPulled);
            return ExitStatus.OK;
        }
        row("Name", "Version", "Suite", "Size", "State");
        for (Listing build : builds) {
            String state = build.folder().isPresent() ? "pulled" : "available";
            row(build.name(), build.version().toString(), build.suite(), (build.bytes() >> 20) + " MiB", state);
        }
        return ExitStatus.OK;
    }

    private int removeAll() {
        List<Listing> pulled = cache().pulled();
        cache().clear();
        reportRemoved(pulled);
        return ExitStatus.OK;
    }

    private void remove(String name) {
        List<Listing> removed = cache().remove(name);
        if (removed.isEmpty()) {
            throw new BadInputException(KernelCache.spelling(name) + " is not pulled");
        }
        reportRemoved(removed);
    }

    private void reportRemoved(List<Listing> builds) {
        builds.forEach(build -> syntax.out().println("removed " + build.name()));
    }

    /** One bad name does not stop the others. */
    private int forEach(List<String> names, Consumer<String> action) {
        boolean bad = false;
        boolean unavailable = false;
        for (String name : names) {
            try {
                action.accept(name);
            } catch (BadInputException | KernelUnavailableException e) {
                syntax.err().println("bpftwin: " + Escape.terminal(String.valueOf(e.getMessage())));
                bad |= e instanceof BadInputException;
                unavailable |= e instanceof KernelUnavailableException;
            }
            syntax.out().flush();
        }
        return ExitStatus.of(bad, false, unavailable);
    }

    private void row(String name, String version, String suite, String size, String state) {
        syntax.out()
                .println(String.format(Locale.ROOT, "%-26s %-10s %-20s %9s  %s", name, version, suite, size, state));
    }

    private KernelCache cache() {
        return new KernelCache(flags.talkativeOptions());
    }
}
