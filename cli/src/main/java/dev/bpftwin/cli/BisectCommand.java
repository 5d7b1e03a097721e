package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.bisect.Bisect;
import dev.bpftwin.matrix.bisect.Probe;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** {@code bpftwin bisect}. */
final class BisectCommand extends Command {
    /** What {@code git bisect run} takes for "this commit cannot be tested". */
    static final int GIT_SKIP = 125;

    /** What stops {@code git bisect run}; it would take the usual 2 for "bad". */
    static final int GIT_ABORT = 128;

    private final Supplier<String> file =
            syntax.operand("FILE", "A BPF object, .c or .s file; -f chooses among its programs.");
    private final Supplier<List<String>> names =
            syntax.repeated("--on", "TARGET", String.class, "The targets in order, or @list.");
    private final Supplier<Optional<String>> good =
            syntax.optional("--good", "VERSION", String.class, "Search Debian's builds from this one, such as 6.18.");
    private final Supplier<Optional<String>> bad =
            syntax.optional("--bad", "VERSION", String.class, "Search Debian's builds up to this one, such as 7.3.");
    private final Supplier<Boolean> models = syntax.flag(
            "--models",
            "Ask models, and boot none: of every modelled kernel, or with --good and --bad, of those between.");
    private final Supplier<Optional<String>> pattern = syntax.optional(
            "--log-pattern", "REGEX", String.class, "Ask whether the log matches, not for the verdict.");
    private final Supplier<Optional<Long>> threshold =
            syntax.optional("--max-insns", "N", Long.class, "Ask whether over N instructions are processed.");
    private final Supplier<Integer> level = syntax.option(
            "-l --log-level",
            "LEVEL",
            Integer.class,
            2,
            "The level of the logs that are searched and compared (default: 2).");
    private final Supplier<Boolean> all =
            syntax.flag("--all", "Ask every target, in case the answer changes more than once.");
    private final Supplier<Boolean> git = syntax.flag(
            "--git",
            "For git bisect run: ask one target, and exit with 1 if a program is rejected, matches or"
                    + " is over the threshold, with 0 if none is, and with 125 if there is no answer.");
    private final Supplier<Boolean> invert =
            syntax.flag("--invert", "With --git, swap 0 and 1, to find the commit that fixed something.");
    private final RunFlags flags = new RunFlags(syntax);

    BisectCommand() {
        super("bisect", "Find the first target whose answer differs from the first one's.");
    }

    @Override
    public Integer call() {
        if (git.get()) {
            return judgeCommit();
        }
        refuseIf(invert.get(), "--invert goes with --git");
        Bisect.Builder bisect = question().askAll(all.get());
        Workload workload = flags.workload(List.of(file.get()));
        List<Target> targets = flags.targets(targetNames());
        refuseIf(targets.size() < 2, "bisect needs two targets or more: give --on for each, or --good and --bad");
        Console console = flags.console();
        bisect.onProbe(probe ->
                console.println("[" + (targets.indexOf(probe.target()) + 1) + "/" + targets.size() + "] " + probe));
        console.print("\n" + bisect.build().run(workload, targets).render());
        return ExitStatus.OK;
    }

    private Bisect.Builder question() {
        Bisect.Builder bisect = Bisect.builder().logLevel(level.get());
        refuseIf(
                pattern.get().isPresent() && threshold.get().isPresent(),
                "--log-pattern and --max-insns exclude each other");
        threshold.get().ifPresent(bisect::maxInstructions);
        try {
            pattern.get().ifPresent(regex -> bisect.logPattern(Pattern.compile(regex, Pattern.MULTILINE)));
            return bisect;
        } catch (PatternSyntaxException e) {
            throw new BadInputException("--log-pattern is not a regular expression: " + e.getDescription(), e);
        }
    }

    private List<String> targetNames() {
        if (good.get().isEmpty() || bad.get().isEmpty()) {
            refuseIf(good.get().isPresent() || bad.get().isPresent(), "--good and --bad go together");
            refuseIf(models.get() && !names.get().isEmpty(), "give either --on or --models");
            return models.get() ? List.of("model:all") : names.get();
        }
        refuseIf(!names.get().isEmpty(), "give either --on, or --good and --bad");
        String first = good.get().orElseThrow();
        String last = bad.get().orElseThrow();
        return models.get()
                ? Bisect.models(first, last, flags.targetOptions())
                : Bisect.debianBuilds(first, last, flags.targetOptions()).stream()
                        .map(build -> "vm:" + build)
                        .toList();
    }

    private int judgeCommit() {
        Bisect bisect;
        Workload workload;
        try {
            bisect = question().build();
            refuseIf(
                    names.get().size() != 1
                            || all.get()
                            || good.get().isPresent()
                            || bad.get().isPresent(),
                    "--git takes just one --on");
            // A mistake in the options must stop the search, and not pass for a commit that does not build.
            flags.targetOptions();
            workload = flags.workload(List.of(file.get()));
            names.get().stream().filter(name -> !TargetName.of(name).isFile()).forEach(flags::target);
        } catch (BadInputException e) {
            flags.console().problem(e);
            return GIT_ABORT;
        }
        try {
            Probe probe = bisect.ask(workload, flags.target(names.get().getFirst()));
            flags.console().println(probe.toString());
            if (probe.skipped().isPresent()) {
                return GIT_SKIP;
            }
            return probe.isBad() == invert.get() ? ExitStatus.OK : ExitStatus.FAILED;
        } catch (BadInputException | KernelUnavailableException e) {
            flags.console().println("skipped: " + e.getMessage());
            return GIT_SKIP;
        }
    }
}
