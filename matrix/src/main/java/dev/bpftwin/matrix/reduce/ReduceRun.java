package dev.bpftwin.matrix.reduce;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.loader.LoadException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.compare.Agreement;
import dev.bpftwin.matrix.internal.input.Assemblies;
import dev.bpftwin.matrix.internal.input.Extraction;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Inputs;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Shrinks the first program that one target rejects, or that two targets disagree on.
 *
 * @param reproduction the command that shows the symptom again, which the result quotes
 */
record ReduceRun(List<Session> sessions, Duration limit, String reproduction, Workload workload) {
    private static final int LOGGED_INSTRUCTIONS = 100_000;

    /** A program that shows something; {@code level} is that of the logs that it takes to see it. */
    private record Case(String program, int level, Symptom symptom) {}

    Reduction run(Inputs.Item item) {
        Case chosen = choose(item);
        Assembly start = extract(item, chosen.program());
        if (!shows(start, chosen)) {
            throw new BadInputException(
                    item.name() + "/" + chosen.program() + ": the answer changes once the program is"
                            + " written as assembly, which has no struct_ops tables, exception callbacks or other programs");
        }
        int before = slots(start);
        Reducer reducer = new Reducer(
                start,
                candidate -> {
                    workload.listener()
                            .progress(Math.max(0, before - slots(candidate)), before, "instructions removed");
                    return shows(candidate, chosen);
                },
                limit);
        Assembly reduced = Assembler.assemble(reducer.run().text());
        if (!shows(reduced, chosen)) {
            throw new KernelUnavailableException("the reduced program no longer gets the same answer", null);
        }
        return new Reduction(
                reduced,
                header(item, chosen, reduced, before),
                before,
                slots(reduced),
                reducer.attempts(),
                reducer.isOutOfTime());
    }

    private Case choose(Inputs.Item item) {
        List<String> unanswered = new ArrayList<>();
        for (String program : item.programs()) {
            List<Checked> checked = check(item.spec(), program, 0);
            checked.stream()
                    .map(Checked::result)
                    .filter(result -> !result.answer().isVerdict())
                    .forEach(result -> unanswered.add(program + " on " + result.target() + ": " + result.reason()));
            Symptom symptom = Symptom.of(checked, false);
            boolean rejected = sessions.size() == 1 && checked.get(0).result().answer() == Answer.FAILURE;
            if (rejected || isDisagreement(symptom)) {
                return new Case(program, 0, symptom);
            }
            if (sessions.size() == 2 && checked.get(0).result().instructions() <= LOGGED_INSTRUCTIONS) {
                Symptom inLogs = Symptom.of(check(item.spec(), program, 2), true);
                if (isDisagreement(inLogs)) {
                    return new Case(program, 2, inLogs);
                }
            }
        }
        if (!unanswered.isEmpty()) {
            throw new KernelUnavailableException("no answer for " + unanswered.get(0), null);
        }
        throw new BadInputException(item.name() + ": nothing to reduce, as "
                + (sessions.size() == 1 ? "every program is accepted" : "the targets agree on every program"));
    }

    private static boolean isDisagreement(Symptom symptom) {
        return symptom.disagreement() != Agreement.Level.EQUAL && symptom.disagreement() != Agreement.Level.NO_ANSWER;
    }

    private Assembly extract(Inputs.Item item, String program) {
        try (ObjectRun run = sessions.get(0).start(item)) {
            return Extraction.of(
                    run.link(program), item.spec().license(), item.spec().btf());
        } catch (LoadException e) {
            throw new BadInputException(
                    "it fails before the verifier, so there is no code to reduce: " + e.getMessage(), e);
        }
    }

    private boolean shows(Assembly assembly, Case wanted) {
        try {
            return Symptom.of(check(assembly, wanted.level()), wanted.level() > 0)
                    .equals(wanted.symptom());
        } catch (BadInputException e) {
            return false;
        }
    }

    private List<Checked> check(Assembly assembly, int level) {
        return check(
                Assemblies.toSpec("reduced.s", assembly),
                assembly.functions().get(0).name(),
                level);
    }

    private List<Checked> check(ObjectSpec spec, String program, int level) {
        List<Checked> checked = new ArrayList<>();
        for (Session session : sessions) {
            try (ObjectRun run = session.start(spec.name(), spec, workload.loadOptions())) {
                checked.add(run.check(program, level));
            }
        }
        return checked;
    }

    private String header(Inputs.Item item, Case chosen, Assembly reduced, int before) {
        List<String> lines = new ArrayList<>();
        lines.add("Reduced from " + item.name() + "/" + chosen.program() + ": " + before + " instructions to "
                + slots(reduced) + ".");
        List<Checked> checked = check(reduced, chosen.level());
        for (int i = 0; i < checked.size(); i++) {
            Result result = checked.get(i).result();
            lines.add(sessions.get(i).description() + ": "
                    + (result.answer() == Answer.FAILURE ? "rejected: " + result.reason() : "accepted") + " ("
                    + Table.count(result.instructions(), "instruction") + " processed)");
        }
        lines.add("To see it: " + reproduction);
        StringBuilder out = new StringBuilder();
        lines.forEach(line -> out.append("; ").append(Escape.line(line)).append('\n'));
        return out.append('\n').toString();
    }

    private static int slots(Assembly assembly) {
        return assembly.functions().stream()
                .mapToInt(function -> function.instructions().size())
                .sum();
    }
}
