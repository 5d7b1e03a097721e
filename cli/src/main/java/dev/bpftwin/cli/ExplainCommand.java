package dev.bpftwin.cli;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.explain.Explain;
import dev.bpftwin.matrix.explain.ExplainReport;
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
        List<Answer> answers = new ArrayList<>();
        for (String file : Lists.expand(files.get())) {
            try {
                if (file.equals("-")) {
                    answers.add(explainLog("standard input", TextFiles.bytes(System.in, "standard input")));
                } else if (Explain.holdsPrograms(Path.of(file))) {
                    programs.add(file);
                } else {
                    answers.add(explainLog(file, TextFiles.bytes(Path.of(file))));
                }
            } catch (BadInputException e) {
                console.problem(e);
            }
        }
        if (!programs.isEmpty()) {
            ExplainReport report = Explain.builder()
                    .onExplanation(explanation -> console.print(explanation.render()))
                    .build()
                    .run(flags.workload(programs), flags.target(target.get()));
            console.println(report.summary());
            report.explanations()
                    .forEach(explanation -> answers.add(explanation.result().answer()));
        }
        return ExitStatus.of(console.sawBadInput(), answers);
    }

    private Answer explainLog(String name, byte[] bytes) {
        String text = TextFiles.decode(bytes);
        refuseIf(!Diagnosis.isLog(text), name + ": neither a BPF object nor a verifier log");
        Optional<Diagnosis> diagnosis = Diagnosis.ofLog(text);
        flags.console()
                .println(name + ":" + diagnosis.map(lines -> "\n" + lines).orElse(" the log has no complaint"));
        return diagnosis.isPresent() ? Answer.FAILURE : Answer.SUCCESS;
    }
}
