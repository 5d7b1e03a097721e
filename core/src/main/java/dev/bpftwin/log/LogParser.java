package dev.bpftwin.log;

import dev.bpftwin.kernel.SourceLine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives each line of a log its type. */
final class LogParser {
    private static final Pattern INSTRUCTION = Pattern.compile("(\\d{1,9}): \\((\\p{XDigit}{2})\\) ");
    private static final Pattern JUMP_THEN_MESSAGE =
            Pattern.compile("\\d{1,9}: \\(\\p{XDigit}{2}\\) [^;]{0,64}gotol? pc[+-]\\d+ +(?=[A-Za-z])");
    private static final String VALUE_NAME = "(R\\d{1,2}|fp-\\d{1,4})(?:_[rwD]{1,3})?=";
    private static final Pattern VALUE = Pattern.compile("(?:^| )" + VALUE_NAME);
    private static final Pattern BESIDE = Pattern.compile(" ; | \\d{1,9}: |;$");
    private static final Pattern STATE =
            Pattern.compile("(?:from \\d+ to \\d+(?: \\(speculative execution\\))?:|\\d+:)? ?(?:frame\\d+: ?)?(?:"
                    + VALUE_NAME + "|$)");
    private static final Pattern LOCATION = Pattern.compile(" @ ([^ ]{1,256}):(\\d{1,9})$");
    static final Pattern SUMMARY = Pattern.compile(
            "verification time \\d|stack depth (?:\\d|max )|processed \\d+ insns \\(limit|insns processed \\d|subprog \\d+ .* insns_self ");
    private static final Pattern NOTE = Pattern.compile(String.join(
            "|",
            "mark_precise: |force_precise: |last_idx \\d|regs=\\p{XDigit}+ stack=|parent (?:didn't have|already had) ",
            "(?:from \\d+ to \\d+[^:]{0,32}|\\d+): safe|frame ?\\d+:? (?:propagating|bpf_loop)|propagating ",
            "func#\\d+ @\\d|Live regs before insn|(?:\\d+ +)?\\d+: [0-9.]{10} \\(|SCC (?:enter|exit|backedge)",
            "\\([\\d,]+\\) (?:frame|live stack)|returning from callee|to caller at \\d|calle[re]:$",
            "Validating .{1,256} func#|Func#\\d+ .{0,256}(?:is safe for any args|is global and)",
            "func '.{1,256}' arg\\d+ has btf_id "));
    private static final Pattern WRAPPER =
            Pattern.compile("libbpf: |-- END PROG LOAD LOG --|PROCESSING .*VERIFIER LOG:$|```");
    private static final Pattern WRAPPED_START =
            Pattern.compile("-- BEGIN (?:PROG LOAD|DUMP) LOG --|VERIFIER LOG:$|Verifier output: ");

    private LogParser() {}

    static List<LogLine> parse(String text) {
        List<LogLine> chosen = List.of();
        List<LogLine> current = new ArrayList<>();
        Advice advice = new Advice();
        for (String line : (Iterable<String>) PastedLines.of(text)::iterator) {
            Matcher start = WRAPPED_START.matcher(line);
            if (line.length() < 512 && !line.startsWith(";") && start.find()) {
                current.clear();
                line = start.group().startsWith("Verifier") ? line.substring(start.end()) : "";
            }
            if (WRAPPER.matcher(line).lookingAt() || (line.isEmpty() && current.isEmpty())) {
                continue;
            }
            // The kernel takes back a jump's line break to print a state beside it, and may print a message instead.
            Matcher jump = JUMP_THEN_MESSAGE.matcher(line);
            if (jump.lookingAt()) {
                current.add(classify(jump.group().strip()));
                line = line.substring(jump.end());
            }
            // A few messages lack their line break.
            int glued = line.endsWith(" usec") ? line.lastIndexOf("verification time ") : -1;
            if (glued > 0) {
                current.add(classify(line.substring(0, glued)));
                line = line.substring(glued);
            }
            LogLine typed = advice.includes(line) ? new LogLine.Note(line) : classify(line);
            current.add(typed);
            if (typed instanceof LogLine.Summary && line.startsWith("processed ")) {
                chosen = better(chosen, settleErrors(current));
                current = new ArrayList<>();
            }
        }
        // What follows a whole log is the loader's talk, unless it is the start of another log.
        boolean isLog = chosen.isEmpty() || current.stream().anyMatch(LogLine.Instruction.class::isInstance);
        return isLog ? better(chosen, settleErrors(current)) : chosen;
    }

    private static List<LogLine> better(List<LogLine> earlier, List<LogLine> later) {
        return hasError(earlier) && !hasError(later) ? earlier : later;
    }

    private static boolean hasError(List<LogLine> lines) {
        return lines.stream().anyMatch(LogLine.ErrorMessage.class::isInstance);
    }

    private static LogLine classify(String line) {
        Matcher instruction = INSTRUCTION.matcher(line);
        if (instruction.lookingAt()) {
            String rest = line.substring(instruction.end());
            Matcher beside = BESIDE.matcher(rest);
            int end = beside.find() ? beside.start() : rest.length();
            return new LogLine.Instruction(
                    line,
                    Integer.parseInt(instruction.group(1)),
                    Integer.parseInt(instruction.group(2), 16),
                    rest.substring(0, end).strip(),
                    values(rest.substring(end)));
        }
        if (line.startsWith(";")) {
            return new LogLine.Source(line, source(line));
        }
        if (line.isEmpty() || NOTE.matcher(line).lookingAt()) {
            return new LogLine.Note(line);
        }
        if (STATE.matcher(line).lookingAt()) {
            return new LogLine.State(line, values(line));
        }
        return SUMMARY.matcher(line).lookingAt() ? new LogLine.Summary(line) : new LogLine.ErrorMessage(line);
    }

    private static SourceLine source(String line) {
        Matcher location = LOCATION.matcher(line);
        if (!location.find()) {
            return new SourceLine("", 0, 0, line.substring(1).strip());
        }
        String code = line.substring(1, location.start()).strip();
        return new SourceLine(location.group(1), Integer.parseInt(location.group(2)), 0, code);
    }

    private static Map<String, String> values(String text) {
        Matcher name = VALUE.matcher(text);
        if (!name.find()) {
            return Map.of();
        }
        Map<String, String> values = new LinkedHashMap<>();
        boolean more = true;
        while (more) {
            String key = name.group(1);
            int start = name.end();
            more = name.find();
            values.put(key, withoutSuffix(text.substring(start, more ? name.start() : text.length())));
        }
        return Collections.unmodifiableMap(values);
    }

    /** Drops words such as {@code refs=2} that follow the last value. Spaces within parentheses belong to it. */
    private static String withoutSuffix(String value) {
        int space = value.indexOf(' ', value.lastIndexOf(')') + 1);
        return space < 0 ? value : value.substring(0, space);
    }

    /** A message after which the verifier went on to another instruction was only a remark. */
    private static List<LogLine> settleErrors(List<LogLine> lines) {
        boolean wentOn = false;
        for (int i = lines.size() - 1; i >= 0; i--) {
            LogLine line = lines.get(i);
            wentOn |= line instanceof LogLine.Instruction;
            if (wentOn && line instanceof LogLine.ErrorMessage) {
                lines.set(i, new LogLine.Note(line.text()));
            }
        }
        return lines;
    }
}
