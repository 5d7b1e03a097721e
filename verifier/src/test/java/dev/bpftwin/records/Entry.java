package dev.bpftwin.records;

import dev.bpftwin.witnesses.internal.script.Answer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32;

/**
 * The recorded answers of one case.
 *
 * @param marks for each answer a line, or in a bulk case three characters
 */
public record Entry(Form form, List<String> marks) {
    private static final int MARKS_PER_LINE = 30;
    private static final int COMPLAINT_LENGTH = 70;

    /** How much is kept of an answer. */
    enum Form {
        /** The name, the result, a digest of the log, and the last words of a refusal. */
        LOGS,
        /** The name and the result, for a kernel whose logs the model does not write. */
        VERDICTS,
        /** A sign for the verdict and 12 bits of a digest. */
        BULK;

        String mark(Answer answer) {
            return switch (this) {
                case LOGS ->
                    String.join(" ", answer.name(), answer.result(), digest(answer), lastWords(answer))
                            .strip();
                case VERDICTS -> answer.name() + " " + answer.result();
                case BULK -> (answer.accepted() ? "+" : "-") + digest(answer).substring(0, 2);
            };
        }
    }

    static Entry of(Form form, List<Answer> answers) {
        return new Entry(form, answers.stream().map(form::mark).toList());
    }

    static Entry parse(Form form, List<String> lines) {
        return new Entry(
                form,
                form == Form.BULK
                        ? lines.stream()
                                .flatMap(line -> List.of(line.split(" ", -1)).stream())
                                .toList()
                        : lines);
    }

    List<String> lines() {
        if (form != Form.BULK) {
            return marks;
        }
        List<String> lines = new ArrayList<>();
        for (int start = 0; start < marks.size(); start += MARKS_PER_LINE) {
            lines.add(String.join(" ", marks.subList(start, Math.min(marks.size(), start + MARKS_PER_LINE))));
        }
        return lines;
    }

    /** Tells whether an answer is the one that is recorded under its name. */
    boolean has(Answer answer) {
        return marks.contains(form.mark(answer));
    }

    /** Describes the answers that are not the recorded ones. In a bulk case one may steer the rest, so only the first. */
    public List<String> differences(List<Answer> answers) {
        List<String> found = new ArrayList<>();
        for (int i = 0; i < answers.size() && (form != Form.BULK || found.isEmpty()); i++) {
            Answer answer = answers.get(i);
            String recorded = i < marks.size() ? marks.get(i) : "nothing";
            // The model cannot know how much memory the machine had.
            boolean excused = answer.result().equals(Answer.UNDECIDED)
                    && (form == Form.VERDICTS || recorded.startsWith(answer.name() + " ENOMEM"));
            if (!excused && !recorded.equals(form.mark(answer))) {
                found.add("recorded: " + recorded + "\nbut now:  " + Form.LOGS.mark(answer) + "\n" + end(answer.log()));
            }
        }
        if (found.isEmpty() && answers.size() != marks.size()) {
            found.add(marks.size() + " answers are recorded, but now there are " + answers.size());
        }
        return found;
    }

    private static String end(String log) {
        List<String> lines = log.lines().toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 12), lines.size()))
                .indent(4);
    }

    private static String digest(Answer answer) {
        CRC32 sum = new CRC32();
        sum.update((answer.result() + "\n" + answer.log()).getBytes(StandardCharsets.UTF_8));
        byte[] bytes =
                ByteBuffer.allocate(Integer.BYTES).putInt((int) sum.getValue()).array();
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static String lastWords(Answer answer) {
        if (answer.accepted()) {
            return "";
        }
        // Not by the log parser, so that a change to that outdates no record.
        String last = answer.log()
                .lines()
                .filter(line -> !line.matches("(verification time|stack depth|processed \\d|\\[).*"))
                .reduce("", (earlier, later) -> later.isBlank() ? earlier : later);
        return last.substring(0, Math.min(last.length(), COMPLAINT_LENGTH)).replaceAll("[^ -~]", "?");
    }
}
