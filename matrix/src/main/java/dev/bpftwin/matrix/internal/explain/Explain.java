package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.text.internal.Table;
import java.util.ArrayList;
import java.util.List;

/** Explains each program that a target rejects, or a log that someone pasted. */
public final class Explain {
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
                    + (logged.result().answer() == Answer.FAILURE ? logged : checked)
                            .load()
                            .flatMap(load -> Diagnosis.of(load, object))
                            .orElseThrow());
        } else if (result.answer() != Answer.SUCCESS) {
            console.println(result.name() + ": " + result.answer().word() + ": " + result.reason() + "\n");
        }
        return result;
    }
}
