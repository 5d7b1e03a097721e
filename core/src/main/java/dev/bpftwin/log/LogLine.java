package dev.bpftwin.log;

import dev.bpftwin.kernel.SourceLine;
import java.util.Map;

/** One line of a verifier log. */
public sealed interface LogLine {
    /** Returns the line, without its line break or any timestamp before it. */
    String text();

    /**
     * An instruction that the verifier looked at.
     *
     * @param assembly the instruction without its opcode, such as {@code r0 = 0}
     * @param values the registers and stack slots printed beside it, as in {@link State}
     */
    record Instruction(String text, int index, int opcode, String assembly, Map<String, String> values)
            implements LogLine {}

    /**
     * What the verifier knows at some point.
     *
     * @param values by names such as {@code R1} and {@code fp-8}, without liveness marks
     */
    record State(String text, Map<String, String> values) implements LogLine {}

    /** The source of the instructions that follow. Before Linux 6.9 its file is empty and its line 0. */
    record Source(String text, SourceLine source) implements LogLine {}

    /** A line of the complaint that ends the log of a rejected program. */
    record ErrorMessage(String text) implements LogLine {}

    /** One of the closing lines, which {@link VerifierLog#statistics} sums up. */
    record Summary(String text) implements LogLine {}

    /** Any other line: precision marks, liveness, pruning, advice, a remark that stopped nothing, or a blank. */
    record Note(String text) implements LogLine {}
}
