package dev.bpftwin.cli;

import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.reduce.Reduce;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.text.Escape;
import dev.bpftwin.matrix.internal.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bpftwin reduce}. */
@Command(name = "reduce", description = "Shrink a program that one target rejects, or that two disagree on.")
final class ReduceCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "A BPF object, .c or .s file; -f chooses among its programs.")
    String file = "";

    @Option(
            names = "--on",
            paramLabel = "TARGET",
            description = "Once to keep a rejection (default: model), twice to keep a disagreement.")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the assembly here, and not to standard output.")
    @Nullable
    Path output;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Stop with the smallest program so far after this long (default: 600).")
    int seconds = 600;

    @Mixin
    RunFlags flags = new RunFlags();

    @Override
    public Integer call() throws IOException {
        List<Target> targets = flags.targets(names.isEmpty() ? List.of("model") : names);
        CheckCommand.refuseIf(targets.isEmpty() || targets.size() > 2, "reduce takes one target or two");
        RunFlags.requireAtLeast(1, seconds, "--time-limit");
        Workload.Item item = flags.workload(List.of(file)).only();
        CheckCommand.refuseIf(
                output != null
                        && Files.exists(output)
                        && Files.isSameFile(output, item.input().path()),
                output + ": the output would replace the input");
        List<Session> sessions = new ArrayList<>();
        try {
            targets.forEach(target -> sessions.add(Session.require(target, flags.runOptions())));
            String text =
                    new Reduce(sessions, Duration.ofSeconds(seconds), reproduction(targets), flags.console()).run(item);
            if (output == null) {
                flags.console().print(text);
            } else {
                TextFiles.write(output, text);
            }
            return ExitStatus.OK;
        } finally {
            sessions.forEach(Session::close);
        }
    }

    private String reproduction(List<Target> targets) {
        List<String> words = new ArrayList<>(List.of("bpftwin"));
        words.addAll(targets.size() == 1 ? List.of("check", "-v") : List.of("compare"));
        words.add(output == null ? "reduced.s" : String.valueOf(output.getFileName()));
        targets.forEach(target -> words.addAll(List.of("--on", target.name())));
        words.addAll(flags.verifierFlags());
        return words.stream().map(Escape::shell).collect(Collectors.joining(" "));
    }
}
