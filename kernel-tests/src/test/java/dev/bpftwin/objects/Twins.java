package dev.bpftwin.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs scenarios on a real kernel and on its model, and collects where their answers differ. */
final class Twins {
    private static final int SHOWN = 12;

    private final Kernel real;
    private final Kernel model;
    private final List<String> disagreements = new ArrayList<>();
    private final Map<String, Integer> answers = new TreeMap<>();

    Twins(Kernel real, Kernel model) {
        this.real = real;
        this.model = model;
    }

    Kernel model() {
        return model;
    }

    /** One run of a scenario, which notes each answer and closes all that it made. */
    static final class Run implements AutoCloseable {
        final Kernel kernel;
        private final List<String> transcript = new ArrayList<>();
        private final List<Outcome> outcomes = new ArrayList<>();

        private Run(Kernel kernel) {
            this.kernel = kernel;
        }

        /** Notes an outcome, and returns what it made, or null. */
        Descriptor note(Outcome outcome) {
            return note(outcome, log -> log + "\nneeds " + outcome.log().trueSize());
        }

        Descriptor note(Outcome outcome, Function<String, String> relevant) {
            outcomes.add(outcome);
            transcript.add(outcome + "\n" + relevant.apply(outcome.log().text()));
            return outcome.verdict() == Verdict.ACCEPTED ? outcome.descriptor() : null;
        }

        Descriptor btf(byte[] blob) {
            return note(kernel.loadBtf(blob, LogRequest.NONE));
        }

        void attempt(Runnable command) {
            try {
                command.run();
                transcript.add("done");
            } catch (BpfException e) {
                transcript.add("errno " + e.errno());
            }
        }

        @Override
        public void close() {
            outcomes.forEach(Outcome::close);
        }
    }

    void compare(Supplier<String> name, Consumer<Run> scenario) {
        try (Run expected = new Run(real);
                Run actual = new Run(model)) {
            scenario.accept(expected);
            scenario.accept(actual);
            expected.outcomes.forEach(outcome -> answers.merge(outcome.toString(), 1, Integer::sum));
            for (int step = 0; step < expected.transcript.size(); step++) {
                String kernel = expected.transcript.get(step);
                String predicted = actual.transcript.get(step);
                if (!kernel.equals(predicted)) {
                    disagreements.add(name.get() + ", step " + step + "\n  kernel: " + ends(kernel) + "\n  model:  "
                            + ends(predicted));
                    break;
                }
            }
        }
    }

    /** Fails on any disagreement, and if the scenarios drew too few different answers to show much. */
    void assertAgreement(int leastDifferentAnswers) {
        assertThat(disagreements.stream().limit(SHOWN))
                .as("the first of %d disagreements", disagreements.size())
                .isEmpty();
        assertThat(answers).hasSizeGreaterThanOrEqualTo(leastDifferentAnswers);
    }

    private static String ends(String answer) {
        String line = answer.replace("\n", " | ");
        return line.length() < 300 ? line : line.substring(0, 60) + " ... " + line.substring(line.length() - 200);
    }
}
