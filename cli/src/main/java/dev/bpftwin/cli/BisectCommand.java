package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.KernelCache;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.bisect.Bisect;
import dev.bpftwin.matrix.internal.bisect.Probe;
import dev.bpftwin.matrix.internal.bisect.Prober;
import dev.bpftwin.matrix.internal.bisect.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bpftwin bisect}. */
@Command(name = "bisect", description = "Find the first target whose answer differs from the first one's.")
final class BisectCommand implements Callable<Integer> {
    /** What {@code git bisect run} takes for "this commit cannot be tested". */
    static final int GIT_SKIP = 125;

    /** What stops {@code git bisect run}; it would take the usual 2 for "bad". */
    static final int GIT_ABORT = 128;

    @Parameters(paramLabel = "FILE", description = "A BPF object, .c or .s file; -f chooses among its programs.")
    String file = "";

    @Option(names = "--on", paramLabel = "TARGET", description = "The targets in order, or @list.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--good",
            paramLabel = "VERSION",
            description = "Search Debian's builds from this one, such as 6.18.")
    @Nullable
    String good;

    @Option(
            names = "--bad",
            paramLabel = "VERSION",
            description = "Search Debian's builds up to this one, such as 7.3.")
    @Nullable
    String bad;

    @Option(names = "--models", description = "Ask the models of Debian's builds, and boot none.")
    boolean models;

    @Option(
            names = "--log-pattern",
            paramLabel = "REGEX",
            description = "Ask whether the log matches, not for the verdict.")
    @Nullable
    String pattern;

    @Option(names = "--max-insns", paramLabel = "N", description = "Ask whether over N instructions are processed.")
    @Nullable
    Long threshold;

    @Option(
            names = {"-l", "--log-level"},
            paramLabel = "LEVEL",
            description = "The level of the logs that are searched and compared (default: 2).")
    int level = 2;

    @Option(names = "--all", description = "Ask every target, in case the answer changes more than once.")
    boolean all;

    @Option(
            names = "--git",
            description = "For git bisect run: ask one target, and exit with 1 if a program is rejected, matches or"
                    + " is over the threshold, with 0 if none is, and with 125 if there is no answer.")
    boolean git;

    @Option(names = "--invert", description = "With --git, swap 0 and 1, to find the commit that fixed something.")
    boolean invert;

    @Mixin
    RunFlags flags = new RunFlags();

    @Override
    public Integer call() {
        if (git) {
            return judgeCommit();
        }
        CheckCommand.refuseIf(invert, "--invert goes with --git");
        Prober prober = new Prober(flags.workload(List.of(file)).only(), question(), level, flags.runOptions());
        List<Target> targets = flags.targets(targetNames());
        CheckCommand.refuseIf(
                targets.size() < 2, "bisect needs two targets or more: give --on for each, or --good and --bad");
        new Bisect(prober, flags.console()).run(targets, all);
        return ExitStatus.OK;
    }

    private Question question() {
        RunFlags.logLevel(level);
        CheckCommand.refuseIf(pattern != null && threshold != null, "--log-pattern and --max-insns exclude each other");
        try {
            return new Question(
                    Optional.ofNullable(pattern).map(regex -> Pattern.compile(regex, Pattern.MULTILINE)),
                    threshold == null ? OptionalLong.empty() : OptionalLong.of(threshold));
        } catch (PatternSyntaxException e) {
            throw new BadInputException("--log-pattern is not a regular expression: " + e.getDescription(), e);
        }
    }

    private List<String> targetNames() {
        if (good == null || bad == null) {
            CheckCommand.refuseIf(
                    good != null || bad != null || models, "--good and --bad go together, and --models with them");
            return names;
        }
        CheckCommand.refuseIf(!names.isEmpty(), "give either --on, or --good and --bad");
        return new KernelCache(flags.targetOptions())
                .buildsBetween(good, bad).stream()
                        .map(build -> (models ? "model:" : "vm:") + build)
                        .toList();
    }

    private int judgeCommit() {
        Question question;
        try {
            question = question();
            CheckCommand.refuseIf(names.size() != 1 || all || good != null || bad != null, "--git takes just one --on");
            // A mistake in the options must stop the search, and not pass for a commit that does not build.
            flags.runOptions();
            flags.workload(List.of(file));
        } catch (BadInputException e) {
            flags.console().problem(e);
            return GIT_ABORT;
        }
        try {
            Prober prober = new Prober(flags.workload(List.of(file)).only(), question, level, flags.runOptions());
            Probe probe = prober.ask(flags.target(names.getFirst()));
            flags.console().println(probe.toString());
            if (probe.skipped().isPresent()) {
                return GIT_SKIP;
            }
            return probe.bad().contains(true) == invert ? ExitStatus.OK : ExitStatus.FAILED;
        } catch (BadInputException | KernelUnavailableException e) {
            flags.console().println("skipped: " + e.getMessage());
            return GIT_SKIP;
        }
    }
}
