package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Listener;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A listener for the length of a run. It passes each text on once, and from one thread at a time. */
public final class Remarks implements Listener {
    private final Listener listener;
    private final Set<String> said = new HashSet<>();
    private final Set<String> caveats = new TreeSet<>();
    private final Set<String> problems = new TreeSet<>();

    public Remarks(Listener listener) {
        this.listener = listener;
    }

    @Override
    public synchronized void remark(String text) {
        if (said.add(text)) {
            listener.remark(text);
        }
    }

    /** Remarks on something that a passing run does not vouch for, which a report should therefore repeat. */
    public synchronized void caveat(String text) {
        caveats.add(text);
        remark(text);
    }

    public synchronized List<String> caveats() {
        return List.copyOf(caveats);
    }

    @Override
    public synchronized void problem(BadInputException problem) {
        String message = String.valueOf(problem.getMessage());
        if (!problems.contains(message)) {
            // Noted afterwards, so that a listener that throws does so in every thread that meets the problem.
            listener.problem(problem);
            problems.add(message);
        }
    }

    @Override
    public synchronized void progress(int done, int total, String what) {
        listener.progress(done, total, what);
    }

    /** Reports that there are no results, unless a problem has said why. */
    public synchronized void nothingWasLoaded() {
        if (problems.isEmpty()) {
            problem(new BadInputException("no program was loaded; check the files and the filters"));
        }
    }

    /** Returns the first line of each problem. */
    public synchronized List<String> problems() {
        return problems.stream().flatMap(problem -> problem.lines().limit(1)).toList();
    }
}
