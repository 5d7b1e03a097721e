package dev.bpftwin.loader.internal.preset;

import dev.bpftwin.kernel.BadInputException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A parsed preset.
 *
 * @param value a number, or the name of an enumerator
 */
public record Assignment(String variable, List<Step> steps, String value) {
    // Pasted text brings no-break spaces and byte-order marks along.
    private static final String SPACE = "[\\s\\h\\uFEFF]*+";
    private static final Pattern VARIABLE = Pattern.compile(SPACE + "([A-Za-z_]\\w*+)" + SPACE);
    private static final Pattern STEP =
            Pattern.compile("(?:\\." + SPACE + "([A-Za-z_]\\w*+)|\\[" + SPACE + "(-?\\w++)" + SPACE + "])" + SPACE);
    private static final Pattern VALUE = Pattern.compile("=" + SPACE + "([-+]?)" + SPACE + "(\\w++)" + SPACE);
    private static final Pattern NUMBER = Pattern.compile(
            "(?i)(-?)(?:0x([0-9a-f]{1,64})|0b([01]{1,128})|(0[0-7]{0,64})|([1-9][0-9]{0,64}))[ul]{0,3}");

    /** A member's name or, if {@code index} is set, a number or enumerator in brackets. */
    public record Step(String text, boolean index) {
        @Override
        public String toString() {
            return index ? "[" + text + "]" : "." + text;
        }
    }

    public static Assignment parse(String text) {
        Matcher matcher = VARIABLE.matcher(text);
        if (!matcher.lookingAt()) {
            throw malformed(text, "it must start with a variable's name");
        }
        String variable = matcher.group(1);
        List<Step> steps = new ArrayList<>();
        int at = matcher.end();
        while (matcher.usePattern(STEP).region(at, text.length()).lookingAt()) {
            boolean index = matcher.group(1) == null;
            steps.add(new Step(index ? operand(text, matcher.group(2)) : matcher.group(1), index));
            at = matcher.end();
        }
        if (!matcher.usePattern(VALUE).region(at, text.length()).matches()) {
            throw malformed(
                    text,
                    text.startsWith("=", at)
                            ? "'=' must be followed by one number or enumerator"
                            : "expected '.member', '[index]' or '= value' after '"
                                    + text.substring(0, at).strip() + "'");
        }
        String sign = matcher.group(1).equals("-") ? "-" : "";
        return new Assignment(variable, List.copyOf(steps), operand(text, sign + matcher.group(2)));
    }

    private static String operand(String text, String word) {
        if (number(word).isEmpty() && (word.startsWith("-") || Character.isDigit(word.charAt(0)))) {
            throw malformed(text, "'" + word + "' is not a number");
        }
        return word;
    }

    /** Reads a C integer literal. */
    public static Optional<BigInteger> number(String word) {
        Matcher matcher = NUMBER.matcher(word);
        int[] radixes = {16, 2, 8, 10};
        for (int i = 0; i < radixes.length && matcher.matches(); i++) {
            if (matcher.group(i + 2) != null) {
                return Optional.of(new BigInteger(matcher.group(1) + matcher.group(i + 2), radixes[i]));
            }
        }
        return Optional.empty();
    }

    private static BadInputException malformed(String text, String complaint) {
        return new BadInputException("cannot read the preset '" + text.strip() + "': " + complaint);
    }

    @Override
    public String toString() {
        return variable + steps.stream().map(Step::toString).collect(Collectors.joining()) + " = " + value;
    }
}
