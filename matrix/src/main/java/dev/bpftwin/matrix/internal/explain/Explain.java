package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.log.VerifierLog;
import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.matrix.internal.text.Console;
import dev.bpftwin.matrix.internal.text.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Explains each program that a target rejects, or a log that someone pasted. */
public final class Explain {
    /** The end of a log says most, and a million typed lines would take a gigabyte. */
    private static final int PARSED_CHARACTERS = 8 << 20;

    private Explain() {}

    /** Prints a diagnostic for each rejected program, and returns every result. */
    public static List<Result> objects(Workload workload, Session session, Console console) {
        List<Result> results = new ArrayList<>();
        for (var input : workload.inputs()) {
            workload.read(input, console).ifPresent(item -> {
                try (ObjectRun run = session.start(item.name(), item.spec())) {
                    item.programs().forEach(program -> results.add(program(run, item.spec(), program, console)));
                }
            });
        }
        long rejected = results.stream()
                .filter(result -> result.answer() == Answer.FAILURE)
                .count();
        long accepted = results.stream()
                .filter(result -> result.answer() == Answer.SUCCESS)
                .count();
        console.println("Of " + Table.count(results.size(), "program") + ", " + accepted + " accepted and " + rejected
                + " rejected on " + session.description() + ".");
        return results;
    }

    private static Result program(ObjectRun run, ObjectSpec object, String program, Console console) {
        Checked checked = run.check(program, RunOptions.log(0));
        Result result = checked.result();
        if (result.answer() == Answer.FAILURE) {
            boolean needsLog =
                    checked.rejection().map(Rejection::kind).orElse(RejectionKind.REQUEST) != RejectionKind.TOO_COMPLEX;
            Checked logged = needsLog ? run.check(program, RunOptions.log(1)) : checked;
            console.println(result.name() + ": rejected with " + Errno.name((int) result.number(Column.ERRNO)) + "\n"
                    + diagnose(
                            logged.result().answer() == Answer.FAILURE ? logged : checked,
                            () -> List.copyOf(
                                    object.link(program).functionNames().values())));
        } else if (result.answer() != Answer.SUCCESS) {
            console.println(result.name() + ": " + result.answer().word() + ": " + result.reason() + "\n");
        }
        return result;
    }

    private static String diagnose(Checked checked, Supplier<List<String>> functions) {
        VerifierLog log = parse(checked.log().text());
        String reason = checked.result().reason();
        if (checked.rejection().isPresent() || !log.error().isEmpty()) {
            Finding finding =
                    checked.rejection().map(typed -> Finding.of(typed, log)).orElseGet(() -> Finding.of(log));
            // The loader writes a call to an unknown helper where it could not resolve something.
            boolean isLoadersCall =
                    finding.message().contains("unknown#") && !finding.message().contains(reason);
            boolean needsNames = finding.kind().equals(Optional.of(RejectionKind.STACK_DEPTH));
            return Diagnostic.of(finding, isLoadersCall ? reason : "", needsNames ? functions.get() : List.of());
        }
        String fix = switch (checked.result().text(Column.STAGE)) {
            case "map" -> "Check the map's type, sizes and flags against what this kernel supports.";
            case "relocation" ->
                "The object names something that this kernel lacks. Declare it __weak and test for it, or require a kernel that has it.";
            case "btf" -> "The kernel refused the object's types. Compile with -g, and keep to what this kernel knows.";
            case "object" -> "Check the program's section name, and that the object is fully linked.";
            default -> "The kernel gave no words. Its model may know the reason: try --on model.";
        };
        return "error: " + reason + "\n" + Diagnostic.wrap("help: ", fix);
    }

    private static VerifierLog parse(String text) {
        int start = text.length() <= PARSED_CHARACTERS ? 0 : text.indexOf('\n', text.length() - PARSED_CHARACTERS) + 1;
        return VerifierLog.parse(text.substring(start));
    }

    /** Tells whether a text has the marks of a verifier log. */
    public static boolean isLog(String text) {
        VerifierLog log = parse(text);
        return log.statistics().isPresent()
                || (!log.error().isEmpty()
                        && (log.lastInstruction().isPresent()
                                || Finding.of(log).kind().isPresent()));
    }

    /** Returns the diagnostic of a log; nothing if it ends without a complaint. */
    public static Optional<String> log(String text) {
        VerifierLog log = parse(text);
        return log.error().isEmpty() ? Optional.empty() : Optional.of(Diagnostic.of(Finding.of(log), "", List.of()));
    }
}
