package dev.bpftwin.cli;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.matrix.Listener;
import dev.bpftwin.text.Escape;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;

/** Where a command writes: results to one stream, and remarks and progress to another. Thread-safe. */
final class Console implements Listener {
    private static final int PROGRESS_WIDTH = 78;
    private static final int BAR_WIDTH = 20;
    private static final long PROGRESS_INTERVAL_NANOS = 100_000_000;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean showsProgress;
    private final Set<String> said = new HashSet<>();
    private boolean sawBadInput;
    private boolean progressIsUp;
    private long progressShownAt = System.nanoTime();

    /** Creates a console; {@code showsProgress} is for a terminal, where a line can be drawn over. */
    Console(PrintWriter out, PrintWriter err, boolean showsProgress) {
        this.out = out;
        this.err = err;
        this.showsProgress = showsProgress;
    }

    /** Writes results, with any control characters spelled out. */
    synchronized void print(String text) {
        endProgress();
        out.print(Escape.terminal(text));
        out.flush();
    }

    /** Writes a line of results. */
    void println(String text) {
        print(text + "\n");
    }

    @Override
    public synchronized void remark(String text) {
        endProgress();
        err.print("bpftwin: " + Escape.terminal(text) + "\n");
        err.flush();
    }

    /** Writes a remark unless it has been made already. */
    synchronized void remarkOnce(String text) {
        if (said.add(text)) {
            remark(text);
        }
    }

    /** Reports input that cannot be used, and lets the command go on with the rest. */
    @Override
    public synchronized void problem(BadInputException problem) {
        sawBadInput = true;
        remarkOnce(String.valueOf(problem.getMessage()));
    }

    synchronized boolean sawBadInput() {
        return sawBadInput;
    }

    @Override
    public synchronized void progress(int done, int total, String what) {
        long now = System.nanoTime();
        if (showsProgress && now - progressShownAt > PROGRESS_INTERVAL_NANOS) {
            progressShownAt = now;
            int filled = (int) Math.round((double) BAR_WIDTH * done / total);
            String bar = "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled);
            String line = "[" + bar + "] " + done + "/" + total + " " + Escape.line(what);
            err.print("\r" + line.substring(0, Math.min(line.length(), PROGRESS_WIDTH)) + "\u001b[K");
            err.flush();
            progressIsUp = true;
        }
    }

    private synchronized void endProgress() {
        if (progressIsUp) {
            err.print("\r\u001b[K");
            err.flush();
            progressIsUp = false;
        }
    }
}
