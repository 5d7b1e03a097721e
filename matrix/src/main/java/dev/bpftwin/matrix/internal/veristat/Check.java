package dev.bpftwin.matrix.internal.veristat;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.matrix.internal.result.Answer;
import dev.bpftwin.matrix.internal.result.Column;
import dev.bpftwin.matrix.internal.result.Result;
import dev.bpftwin.matrix.internal.run.Checked;
import dev.bpftwin.matrix.internal.run.Console;
import dev.bpftwin.matrix.internal.run.LogFolder;
import dev.bpftwin.matrix.internal.run.ObjectRun;
import dev.bpftwin.matrix.internal.run.Session;
import dev.bpftwin.matrix.internal.run.Workload;
import dev.bpftwin.text.Escape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Loads each program on one target, and lists the results. */
public final class Check {
    private static final int MAX_REASONS = 20;

    private final Session session;
    private final Listing listing;
    private final Logging logging;
    private final Console console;

    /**
     * What to do with the logs.
     *
     * @param level the level asked for; 0 for the lowest that the other options need
     * @param size the buffer's size; 0 for as large as each log needs
     */
    public record Logging(
            boolean verbose, int level, int size, boolean fixed, int topSourceLines, Optional<LogFolder> folder) {
        boolean prints() {
            return verbose || topSourceLines > 0;
        }

        LogRequest request() {
            int always = LogRequest.STATISTICS | (fixed ? LogRequest.FIXED : 0);
            if (!prints() && folder.isEmpty()) {
                return LogRequest.level(always);
            }
            int usual = topSourceLines > 0 && !verbose ? LogRequest.VERBOSE : LogRequest.BASIC;
            return new LogRequest((level == 0 ? usual : level) | always, size == 0 ? LogRequest.WHOLE : size);
        }
    }

    private record FileResults(List<Result> results, int skippedPrograms) {}

    public Check(Session session, Listing listing, Logging logging, Console console) {
        this.session = session;
        this.listing = listing;
        this.logging = logging;
        this.console = console;
    }

    /** Runs the check, prints it, and returns every result, shown or not. */
    public List<Result> run(Workload workload, boolean quiet) {
        // Printing each log as it comes keeps the order without holding any.
        List<FileResults> files = workload.map(logging.prints() ? 1 : session.threads(), console, this::check);
        List<Result> results =
                files.stream().flatMap(file -> file.results().stream()).toList();
        console.print(listing.of(results, true));
        if (listing.format() == Listing.Format.TABLE) {
            console.println("Done. Processed " + files.size() + " files, " + results.size() + " programs. Skipped "
                    + (workload.inputs().size() - files.size()) + " files, "
                    + files.stream().mapToInt(FileResults::skippedPrograms).sum() + " programs.");
        }
        if (!quiet && results.isEmpty() && !console.sawBadInput()) {
            console.note("no program was loaded; check the files and the filters");
        }
        if (!quiet && !listing.showsReasons()) {
            tellReasons(results);
        }
        return results;
    }

    private FileResults check(Workload.Item item) {
        List<Result> results = new ArrayList<>();
        try (ObjectRun run = session.start(item.name(), item.spec())) {
            for (String program : item.programs()) {
                Checked checked = run.check(program, logging.request());
                show(item, checked);
                results.add(checked.result());
            }
        }
        return new FileResults(results, item.spec().programs().size() - results.size());
    }

    private void show(Workload.Item item, Checked checked) {
        Result result = checked.result();
        String program = result.name().program();
        logging.folder().ifPresent(folder -> folder.write(checked));
        if (result.answer() == Answer.TIMEOUT || result.answer() == Answer.UNAVAILABLE) {
            console.note(describe(result));
        }
        if (logging.verbose()) {
            checked.warnings().forEach(warning -> console.noteOnce(item.name() + ": " + warning));
            console.println("PROCESSING " + Escape.line(item.input().path() + "/" + program) + ", DURATION US: "
                    + result.text(Column.DURATION) + ", VERDICT: "
                    + result.answer().word() + ", VERIFIER LOG:\n"
                    + checked.log().text());
        }
        if (logging.topSourceLines() > 0) {
            console.print(TopSourceLines.of(Escape.line(program), checked.log().text(), logging.topSourceLines()));
        }
    }

    private void tellReasons(List<Result> results) {
        List<Result> told = results.stream()
                .filter(result -> result.answer() == Answer.FAILURE || result.answer() == Answer.UNDECIDED)
                .toList();
        told.stream().limit(MAX_REASONS).forEach(result -> console.note(describe(result)));
        if (told.size() > MAX_REASONS) {
            console.note("and " + (told.size() - MAX_REASONS) + " more; -e file,prog,verdict,reason lists all");
        }
    }

    private static String describe(Result result) {
        return result.name() + ": " + result.answer().word() + ": " + result.reason();
    }
}
