package dev.bpftwin.log;

import dev.bpftwin.kernel.Statistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A verifier log of any level and kernel, as typed lines. */
public record VerifierLog(List<LogLine> lines) {
    public VerifierLog {
        lines = List.copyOf(lines);
    }

    /**
     * Reads a log. Any text is accepted. Timestamps, indentation and colours are dropped, and so is what a loader
     * printed around the log. If the text holds several logs, this is the last that has an error.
     */
    public static VerifierLog parse(String text) {
        return new VerifierLog(LogParser.parse(text));
    }

    /**
     * Returns the complaint that ends the log, or the empty string. A log does not state its verdict: an accepted
     * program's may end with a remark too, and a few rejections have no words.
     */
    public String error() {
        return lines.stream()
                .filter(LogLine.ErrorMessage.class::isInstance)
                .map(LogLine::text)
                .collect(Collectors.joining("\n"));
    }

    /** Returns the last instruction that the verifier looked at. */
    public Optional<LogLine.Instruction> lastInstruction() {
        for (int i = lines.size() - 1; i >= 0; i--) {
            if (lines.get(i) instanceof LogLine.Instruction instruction) {
                return Optional.of(instruction);
            }
        }
        return Optional.empty();
    }

    /** Returns the figures that close the log. */
    public Optional<Statistics> statistics() {
        return Statistics.parse(lines.stream()
                .filter(LogLine.Summary.class::isInstance)
                .map(LogLine::text)
                .collect(Collectors.joining("\n")));
    }
}
