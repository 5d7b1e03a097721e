package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.internal.Table;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Where a command writes: results to one stream, and remarks and progress to another. Thread-safe. */
public final class Console {
    private static final int PROGRESS_WIDTH = 78;
    private static final long PROGRESS_INTERVAL_NANOS = 100_000_000;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean showsProgress;
    private final Set<String> said = new HashSet<>();
    private final Set<String> problems = new TreeSet<>();
    private boolean progressIsUp;
    private long progressShownAt = System.nanoTime();

    /** Creates a console; {@code showsProgress} is for a terminal, where a line can be drawn over. */
    public Console(PrintWriter out, PrintWriter err, boolean showsProgress) {
        this.out = out;
        this.err = err;
        this.showsProgress = showsProgress;
    }

    /** Writes results, with any control characters spelled out. */
    public synchronized void print(String text) {
        endProgress();
        out.print(Escape.terminal(text));
        out.flush();
    }

    /** Writes a line of results. */
    public void println(String text) {
        print(text + "\n");
    }

    /** Writes a remark. */
    public synchronized void note(String text) {
        endProgress();
        err.print("bpftwin: " + Escape.terminal(text) + "\n");
        err.flush();
    }

    /** Writes a remark unless it has been made already. */
    public synchronized void noteOnce(String text) {
        if (said.add(text)) {
            note(text);
        }
    }

    /** Reports input that cannot be used, while the command goes on with the rest. */
    public synchronized void problem(BadInputException problem) {
        problems.add(String.valueOf(problem.getMessage()));
        noteOnce(String.valueOf(problem.getMessage()));
    }

    /** Tells whether there has been a {@link #problem}. */
    public synchronized boolean sawBadInput() {
        return !problems.isEmpty();
    }

    /** Returns the first line of each {@link #problem}. */
    public synchronized List<String> problems() {
        return problems.stream().flatMap(problem -> problem.lines().limit(1)).toList();
    }

    /** Shows how far the work is. */
    public synchronized void progress(int done, int total, String what) {
        long now = System.nanoTime();
        if (showsProgress && now - progressShownAt > PROGRESS_INTERVAL_NANOS) {
            progressShownAt = now;
            String bar = Table.bar((double) done / total, 20);
            String line = "[" + bar + "] " + done + "/" + total + " " + Escape.line(what);
            err.print("\r" + line.substring(0, Math.min(line.length(), PROGRESS_WIDTH)) + "\u001b[K");
            err.flush();
            progressIsUp = true;
        }
    }

    /** Takes the progress line away. */
    public synchronized void endProgress() {
        if (progressIsUp) {
            err.print("\r\u001b[K");
            err.flush();
            progressIsUp = false;
        }
    }
}
