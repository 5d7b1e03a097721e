package dev.bpftwin.cli;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.internal.explain.Explain;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code bpftwin explain}. */
final class ExplainCommand extends Command {
    private final Supplier<List<String>> files = syntax.operands(
            "FILE", 1, "BPF objects, .c or .s files, verifier logs, - for a log on standard input, or @list.");
    private final Supplier<String> target =
            syntax.option("--on", "TARGET", String.class, "model", "The target (default: model).");
    private final RunFlags flags = new RunFlags(syntax);

    ExplainCommand() {
        super("explain", "Say what is wrong with a rejected program, and how to fix it.");
    }

    @Override
    public Integer call() throws IOException {
        Console console = flags.console();
        List<String> programs = new ArrayList<>();
        boolean rejected = false;
        for (String file : TextFiles.expand(files.get())) {
            try {
                if (file.equals("-")) {
                    rejected |= explainLog("standard input", TextFiles.bytes(System.in, "standard input"));
                } else if (Input.holdsPrograms(Path.of(file))) {
                    programs.add(file);
                } else {
                    rejected |= explainLog(file, TextFiles.bytes(Path.of(file)));
                }
            } catch (BadInputException e) {
                console.problem(e);
            }
        }
        List<Result> results = List.of();
        if (!programs.isEmpty()) {
            try (Session session = Session.require(flags.target(target.get()), flags.runOptions())) {
                results = Explain.objects(flags.workload(programs), session, console);
            }
        }
        return ExitStatus.of(
                console.sawBadInput(),
                rejected || results.stream().anyMatch(result -> result.answer() == Answer.FAILURE),
                results.stream().anyMatch(result -> !result.answer().isVerdict()));
    }

    private boolean explainLog(String name, byte[] bytes) {
        String text = TextFiles.decode(bytes);
        refuseIf(!Diagnosis.isLog(text), name + ": neither a BPF object nor a verifier log");
        Optional<Diagnosis> diagnostic = Diagnosis.ofLog(text);
        flags.console()
                .println(name + ":" + diagnostic.map(lines -> "\n" + lines).orElse(" the log has no complaint"));
        return diagnostic.isPresent();
    }
}
