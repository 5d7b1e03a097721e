package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.internal.twin.Findings;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import dev.bpftwin.text.Escape;
import dev.bpftwin.text.TextFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** All that the model needs to predict one kernel. Once written, it is the target {@code model:FILE}. */
public final class Twin {
    private final String release;
    private final Map<String, byte[]> parts;
    private final Findings findings;
    private final BugReport report;

    Twin(String release, Map<String, byte[]> parts, Findings findings, BugReport report) {
        this.release = release;
        this.parts = parts;
        this.findings = findings;
        this.report = report;
    }

    /**
     * Writes the file, whole or not at all.
     *
     * @throws BadInputException if it cannot be written
     */
    public void write(Path file) {
        TextFiles.write(file, TwinFile.pack(parts, findings));
    }

    /** Says how the model differed from the kernel when the twin checked itself, if it did. */
    public Optional<String> shortfall() {
        return findings.selfCheck().shortfall();
    }

    /** Returns a few lines on what was found. */
    public String summary() {
        int measured = findings.measured().size();
        int dated = findings.dated().size();
        long withheld = findings.departures().values().stream()
                .filter(errno -> errno != 0)
                .count();
        return "kernel: " + release + "\n"
                + "behaviours: " + measured + " measured, " + dated + " from the release's dates, "
                + (Models.BEHAVIOURS.size() - measured - dated) + " unknown\n"
                + "offers: " + findings.offers().size() + "; against the model's tables, " + withheld + " withheld and "
                + (findings.departures().size() - withheld) + " added\n"
                + "self-check: "
                + shortfall()
                        .orElse("equal verdicts and logs on all "
                                + findings.selfCheck().programs() + " programs")
                + "\n";
    }

    /**
     * Returns the {@link #shortfall} as a report in Markdown. This opens the target again, and shrinks each program on
     * it, so it loads programs that are not the snapshot's fixed ones.
     *
     * @throws KernelUnavailableException if the target cannot be reached
     */
    public String bugReport() {
        return "# The model differs from Linux " + Escape.markdown(release) + "\n\n"
                + Escape.terminal(summary()).indent(4) + report.render();
    }
}
