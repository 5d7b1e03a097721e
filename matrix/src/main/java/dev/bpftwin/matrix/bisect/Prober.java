package dev.bpftwin.matrix.bisect;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Remarks;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.WholeObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Puts a question about one object to any target.
 *
 * @param level the level of the logs that are searched and compared
 */
record Prober(Inputs.Item item, Remarks remarks, Question question, int level) {
    private static final long LOGGED_INSTRUCTIONS = 20_000;

    /** Opens a target, asks, and closes it. One that does not start, or does not decide, is skipped. */
    Probe ask(Target target) {
        List<Checked> programs = new ArrayList<>();
        try (Session session = Session.open(target, item.input().options());
                ObjectRun run = session.start(item)) {
            if (session.unavailable().isPresent()) {
                return Probe.skipped(target, session.unavailable().get());
            }
            for (String program : item.programs()) {
                Checked checked = check(run, program);
                Result result = checked.result();
                if (!result.answer().isVerdict()) {
                    return Probe.skipped(
                            target, program + ": " + result.answer().word() + ": " + result.reason());
                }
                programs.add(checked);
            }
            WholeObject whole = run.finish(remarks);
            programs.replaceAll(checked -> whole.refusalOf(checked.result()).orElse(checked));
            List<Boolean> bad = programs.stream().map(question::isBad).toList();
            String mark = session.approximation()
                    .map(how -> " (approximate: " + how + ")")
                    .orElse("");
            return new Probe(target, Optional.empty(), bad, programs, describe(programs, bad) + mark);
        } catch (BadInputException e) {
            return Probe.skipped(target, String.valueOf(e.getMessage()));
        }
    }

    private Checked check(ObjectRun run, String program) {
        if (question.pattern().isPresent()) {
            return run.check(program, level);
        }
        Checked brief = run.check(program, 0);
        boolean small = brief.result().answer().isVerdict() && brief.result().instructions() <= LOGGED_INSTRUCTIONS;
        return small && level > 0 ? run.check(program, level) : brief;
    }

    private String describe(List<Checked> programs, List<Boolean> bad) {
        if (programs.size() == 1) {
            return question.describe(programs.get(0));
        }
        String what = question.threshold().isPresent() ? " are over the threshold" : " are rejected";
        return Collections.frequency(bad, true) + " of " + programs.size() + " programs"
                + (question.pattern().isPresent() ? " have a log that matches" : what);
    }
}
