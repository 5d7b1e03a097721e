package dev.bpftwin.cli;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.Format;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetName;
import dev.bpftwin.matrix.compare.Agreement;
import dev.bpftwin.matrix.compare.Compare;
import dev.bpftwin.matrix.compare.Comparison;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin compare}. */
final class CompareCommand extends Command {
    private final Supplier<List<String>> files = syntax.operands("FILE", 1, "BPF objects, .c or .s files, or @list.");
    private final Supplier<List<String>> names =
            syntax.repeated("--on", "TARGET", String.class, "Twice, for A and B (default: host and model).");
    private final Supplier<Integer> level = syntax.option(
            "-l --log-level", "LEVEL", Integer.class, 2, "The logs to compare: 2 (default), 1, or 0 for none.");
    private final Supplier<Long> logLimit = syntax.option(
            "--log-limit",
            "INSNS",
            Long.class,
            100_000L,
            "Compare no logs past this many processed instructions (default: 100000).");
    private final Supplier<Optional<Path>> logFolder =
            syntax.optional("--log-dir", "DIR", Path.class, "Write the logs to DIR/a and DIR/b.");
    private final Supplier<Boolean> onlyDifferences =
            syntax.flag("--only-differences", "Leave out the programs on which the two agree.");
    private final Supplier<Format> format = listingFormat();
    private final RunFlags flags = new RunFlags(syntax);

    CompareCommand() {
        super("compare", "Compare the verdicts, statistics and logs of two targets.");
    }

    @Override
    public Integer call() {
        List<Target> targets =
                names.get().isEmpty() ? List.of(flags.target("host"), usualModel()) : flags.targets(names.get());
        refuseIf(targets.size() != 2, "compare takes --on twice, or not at all");
        RunFlags.requireAtLeast(0, logLimit.get(), "--log-limit");
        Compare.Builder compare = Compare.builder().logLevel(level.get()).logLimit(logLimit.get());
        logFolder.get().ifPresent(compare::logFolder);
        Comparison comparison = compare.build().run(flags.workload(files.get()), targets.get(0), targets.get(1));
        Console console = flags.console();
        console.print(
                onlyDifferences.get() ? comparison.renderDifferences(format.get()) : comparison.render(format.get()));
        for (Comparison.Side side : List.of(comparison.a(), comparison.b())) {
            side.unavailable().ifPresent(why -> console.remark(side.name() + ": " + why));
        }
        if (isHostAndItsModel(targets)
                && comparison.a().unavailable().isEmpty()
                && comparison.b().unavailable().isEmpty()
                && comparison.agreements().stream()
                        .anyMatch(row -> row.differs() || row.level() == Agreement.Level.NO_ANSWER)) {
            console.remark(
                    "the model goes by the name of this kernel's release. To measure what the kernel does, run `bpftwin snapshot host.twin`, and use --on model:host.twin");
        }
        return ExitStatus.of(
                console.sawBadInput(),
                comparison.agreements().stream().anyMatch(Agreement::differs),
                comparison.agreements().stream().anyMatch(row -> row.level() == Agreement.Level.NO_ANSWER));
    }

    private static boolean isHostAndItsModel(List<Target> targets) {
        return targets.stream()
                .map(target -> TargetName.of(target.name()).scheme())
                .sorted()
                .toList()
                .equals(List.of("host", "model"));
    }

    /** Where there is no Linux to model, the default falls back on the newest series. */
    private Target usualModel() {
        Target model = flags.target("model");
        try {
            model.open().close();
            return model;
        } catch (KernelUnavailableException e) {
            return flags.target("model:" + ModelKernel.series().getLast());
        }
    }
}
