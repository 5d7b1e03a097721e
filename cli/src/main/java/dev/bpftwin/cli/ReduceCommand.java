package dev.bpftwin.cli;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.reduce.Reduce;
import dev.bpftwin.matrix.reduce.Reduction;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin reduce}. */
final class ReduceCommand extends Command {
    private final Supplier<String> file =
            syntax.operand("FILE", "A BPF object, .c or .s file; -f chooses among its programs.");
    private final Supplier<List<String>> names = syntax.repeated(
            "--on", "TARGET", String.class, "Once to keep a rejection (default: model), twice to keep a disagreement.");
    private final Supplier<Optional<Path>> output =
            syntax.optional("-o --output", "FILE", Path.class, "Write the assembly here, and not to standard output.");
    private final Supplier<Integer> seconds = syntax.option(
            "--time-limit",
            "SECONDS",
            Integer.class,
            600,
            "Stop with the smallest program so far after this long (default: 600).");
    private final RunFlags flags = new RunFlags(syntax);

    ReduceCommand() {
        super("reduce", "Shrink a program that one target rejects, or that two disagree on.");
    }

    @Override
    public Integer call() throws IOException {
        List<Target> targets = flags.targets(names.get().isEmpty() ? List.of("model") : names.get());
        refuseIf(targets.isEmpty() || targets.size() > 2, "reduce takes one target or two");
        RunFlags.requireAtLeast(1, seconds.get(), "--time-limit");
        Workload workload = flags.workload(List.of(file.get()));
        Reduce.Builder options = Reduce.builder().timeLimit(Duration.ofSeconds(seconds.get()));
        if (output.get().isPresent()) {
            Path destination = output.get().get();
            for (Path input : workload.files()) {
                refuseIf(
                        Files.exists(destination) && Files.exists(input) && Files.isSameFile(destination, input),
                        destination + ": the output would replace the input");
            }
            options.fileName(String.valueOf(destination.getFileName()));
        }
        Reduce reduce = options.build();
        Reduction reduction = targets.size() == 1
                ? reduce.run(workload, targets.getFirst())
                : reduce.run(workload, targets.get(0), targets.get(1));
        flags.console().remark(reduction.summary());
        output.get()
                .ifPresentOrElse(
                        path -> TextFiles.write(path, reduction.render()),
                        () -> flags.console().print(reduction.render()));
        return ExitStatus.OK;
    }
}
