package dev.bpftwin.log;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes away what terminals, CI systems and system logs add to the lines of a log. */
final class PastedLines {
    /** Colours, and Buildkite's timestamps, which a terminal does not show. */
    private static final Pattern ESCAPE = Pattern.compile("\\x1b(?:\\[[0-9;]{0,32}[A-Za-z]|_bk;t=\\d{1,20}\\x07)");

    private static final String CLOCK = "\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?(?:Z|[+-]\\d\\d:?\\d\\d)?";
    private static final String DATE = "\\d{4}[-/]\\d\\d[-/]\\d\\d[T ]";
    private static final String HOST_AND_PROCESS = "[\\w.-]{1,64} \\S{1,64}:";
    private static final Pattern TIMESTAMP = Pattern.compile("(?:"
            + String.join(
                    "|",
                    // The job and step that `gh run view --log` adds, then ISO 8601 and GitLab's mark of the stream
                    "(?:[^\\t]{1,200}\\t[^\\t]{1,200}\\t)?\\[?" + DATE + CLOCK + "]?(?: \\d\\d[OE])?",
                    // syslog, and ts
                    "[A-Z][a-z]{2} [ \\d]\\d " + CLOCK + "(?: " + HOST_AND_PROCESS + ")?",
                    // TeamCity, with its severity and step
                    "\\[" + CLOCK + "][ A-Za-z]?:(?:\\s{1,16}\\[[^\\]]{1,200}])?",
                    "\\[?" + CLOCK + "]?",
                    // dmesg
                    "\\[ {0,8}\\d{1,9}\\.\\d{1,9}]",
                    // docker build
                    "#\\d{1,4} \\d{1,6}\\.\\d{1,3}(?= |$)")
            + ")\\s*");
    /** A CI system stamps the lines of a program that has stamped them already. */
    private static final int MAX_TIMESTAMPS = 3;
    /** GitLab breaks a line wherever a write ended, and marks the rest with a plus. */
    private static final Pattern CONTINUATION = Pattern.compile("\\r?\\n" + DATE + CLOCK + " \\d\\d[OE]\\+");

    private PastedLines() {}

    /** Returns the lines as the verifier wrote them, less the spaces around them. */
    static Stream<String> of(String text) {
        boolean mayBeBroken = text.contains("O+") || text.contains("E+");
        return (mayBeBroken ? CONTINUATION.matcher(text).replaceAll("") : text)
                .lines()
                .map(PastedLines::clean);
    }

    private static String clean(String raw) {
        String line = raw.indexOf(0x1b) < 0 ? raw : ESCAPE.matcher(raw).replaceAll("");
        line = line.replace("\ufeff", "").strip();
        Matcher stamp = TIMESTAMP.matcher(line);
        for (int i = 0; i < MAX_TIMESTAMPS && stamp.lookingAt(); i++) {
            stamp.region(stamp.end(), line.length());
        }
        return line.substring(stamp.regionStart());
    }
}
