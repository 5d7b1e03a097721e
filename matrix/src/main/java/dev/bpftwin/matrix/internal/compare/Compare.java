package dev.bpftwin.matrix.internal.compare;

import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.RunOptions;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Puts each program to two targets. Only the logs of the programs in hand are held.
 *
 * @param level the level of the logs to compare; 0 for none
 * @param logLimit programs that take more processed instructions are compared without logs, which could be gigabytes
 */
public record Compare(Session a, Session b, int level, long logLimit, Optional<LogFolder> folder) {
    /** Returns an agreement for each program, in the order of the files. */
    public List<Agreement> run(Workload workload, Console console) {
        return workload.map(Math.min(a.threads(), b.threads()), console, this::compare).stream()
                .flatMap(List::stream)
                .toList();
    }

    private List<Agreement> compare(Workload.Item item) {
        List<Agreement> agreements = new ArrayList<>();
        try (ObjectRun first = a.start(item.name(), item.spec());
                ObjectRun second = b.start(item.name(), item.spec())) {
            item.programs().forEach(program -> agreements.add(compare(program, first, second)));
        }
        return agreements;
    }

    private Agreement compare(String program, ObjectRun first, ObjectRun second) {
        Checked left = first.check(program, RunOptions.log(0));
        Checked right = second.check(program, RunOptions.log(0));
        if (level == 0 || !isWorthLogging(left) || !isWorthLogging(right)) {
            return Agreement.of(left, right, false);
        }
        Checked leftLogged = first.check(program, RunOptions.log(level));
        Checked rightLogged = second.check(program, RunOptions.log(level));
        folder.ifPresent(logs -> {
            logs.of("a").write(leftLogged);
            logs.of("b").write(rightLogged);
        });
        if (leftLogged.result().answer() == Answer.TIMEOUT
                || rightLogged.result().answer() == Answer.TIMEOUT) {
            return Agreement.of(left, right, false);
        }
        return Agreement.of(leftLogged, rightLogged, true);
    }

    private boolean isWorthLogging(Checked checked) {
        return checked.result().answer().isVerdict() && checked.result().instructions() <= logLimit;
    }
}
