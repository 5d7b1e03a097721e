package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Script;
import java.util.HashMap;
import java.util.Map;
import java.util.StringTokenizer;

/** A script, and what the real kernel answered to it. */
record Sample(Script script, Answer real) {
    /** No difference between two logs counts for as much as another errno, nor that for as much as another verdict. */
    static final int OTHER_RESULT = 1_000;

    private static final int OTHER_VERDICT = 2 * OTHER_RESULT;

    static Sample of(Script script, Kernel kernel) {
        return new Sample(script, script.run(kernel));
    }

    Answer predicted(Models models) {
        return script.run(models.as(script.caller()));
    }

    /** Returns how far a model is off, so that a fit can tell when it gets closer. An equal answer gives 0. */
    int distance(Models models) {
        Answer predicted = predicted(models);
        if (!sameVerdict(predicted)) {
            return OTHER_VERDICT;
        }
        if (!predicted.result().equals(real.result())) {
            return OTHER_RESULT;
        }
        return real.differenceFrom(predicted).isEmpty()
                ? 0
                : Math.min(1 + unmatchedWords(real.log(), predicted.log()), OTHER_RESULT - 1);
    }

    boolean sameVerdict(Answer predicted) {
        return predicted.accepted() == real.accepted() && !predicted.result().equals(Answer.UNDECIDED);
    }

    private static int unmatchedWords(String one, String other) {
        Map<String, Integer> surplus = new HashMap<>();
        count(one, 1, surplus);
        count(other, -1, surplus);
        return surplus.values().stream().mapToInt(Math::abs).sum();
    }

    private static void count(String log, int sign, Map<String, Integer> surplus) {
        for (StringTokenizer words = new StringTokenizer(log, " \n,()="); words.hasMoreTokens(); ) {
            surplus.merge(words.nextToken(), sign, Integer::sum);
        }
    }
}
