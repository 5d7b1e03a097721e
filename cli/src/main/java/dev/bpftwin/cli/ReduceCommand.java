package dev.bpftwin.cli;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.reduce.Reduce;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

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
        Workload.Item item = flags.workload(List.of(file.get())).only();
        Path destination = output.get().orElse(null);
        refuseIf(
                destination != null
                        && Files.exists(destination)
                        && Files.isSameFile(destination, item.input().path()),
                destination + ": the output would replace the input");
        List<Session> sessions = new ArrayList<>();
        try {
            targets.forEach(target -> sessions.add(Session.require(target, flags.runOptions())));
            String text = new Reduce(
                            sessions, Duration.ofSeconds(seconds.get()), reproduction(targets), flags.console())
                    .run(item);
            if (destination == null) {
                flags.console().print(text);
            } else {
                TextFiles.write(destination, text);
            }
            return ExitStatus.OK;
        } finally {
            sessions.forEach(Session::close);
        }
    }

    private String reproduction(List<Target> targets) {
        List<String> words = new ArrayList<>(List.of("bpftwin"));
        words.addAll(targets.size() == 1 ? List.of("check", "-v") : List.of("compare"));
        words.add(output.get().map(path -> String.valueOf(path.getFileName())).orElse("reduced.s"));
        targets.forEach(target -> words.addAll(List.of("--on", target.name())));
        words.addAll(flags.verifierFlags());
        return words.stream().map(Escape::shell).collect(Collectors.joining(" "));
    }
}
