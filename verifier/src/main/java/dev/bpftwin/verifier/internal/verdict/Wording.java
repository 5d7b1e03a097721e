package dev.bpftwin.verifier.internal.verdict;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The words that kernels have for one {@link Message}: a first template, and those that replace it.
 *
 * <p>A template is the log's text, line breaks included, with {@code {fact}} or {@code {fact:view}} for what varies.
 * Other braces are text. A rule gives the facts in the order in which they first appear, so a template that is added
 * may drop or reorder them without a change to the rule.
 */
public final class Wording {
    /**
     * A placeholder.
     *
     * @param view how the fact is shown, or empty for the usual way
     * @param start the index of its opening brace
     * @param end the index after its closing brace
     */
    public record Gap(String fact, String view, int start, int end) {}

    private final String template;
    private final @Nullable Behaviour behaviour;
    private final boolean present;
    private final @Nullable Wording earlier;

    private Wording(String template, @Nullable Behaviour behaviour, boolean present, @Nullable Wording earlier) {
        this.template = template;
        this.behaviour = behaviour;
        this.present = present;
        this.earlier = earlier;
    }

    public static Wording of(String template) {
        return new Wording(template, null, true, null);
    }

    /** Adds the words of the kernels that have a behaviour. They take precedence over all that were given before. */
    public Wording with(Behaviour reworded, String other) {
        return new Wording(other, reworded, true, this);
    }

    /** Like {@link #with}, for the kernels that lack a behaviour. An older kernel's words are thus added at the end too. */
    public Wording without(Behaviour reworded, String other) {
        return new Wording(other, reworded, false, this);
    }

    /** Returns one kernel's template. */
    public String templateFor(Profile profile) {
        return earlier == null || behaviour == null || profile.has(behaviour) == present
                ? template
                : earlier.templateFor(profile);
    }

    /** Returns all templates, the first one first. */
    public List<String> templates() {
        List<String> all = earlier == null ? new ArrayList<>() : earlier.templates();
        all.add(template);
        return all;
    }

    /** Returns the names of the facts, in the order in which a rule gives them. */
    public List<String> facts() {
        List<String> names = new ArrayList<>();
        for (String each : templates()) {
            for (Gap gap : gaps(each)) {
                if (!names.contains(gap.fact)) {
                    names.add(gap.fact);
                }
            }
        }
        return names;
    }

    public static List<Gap> gaps(String template) {
        List<Gap> gaps = new ArrayList<>();
        for (int start = template.indexOf('{'); start >= 0; start = template.indexOf('{', start + 1)) {
            int nameEnd = endOfWord(template, start + 1);
            int close = template.startsWith(":", nameEnd) ? endOfWord(template, nameEnd + 1) : nameEnd;
            if (nameEnd > start + 1 && template.startsWith("}", close)) {
                String view = template.substring(Math.min(nameEnd + 1, close), close);
                gaps.add(new Gap(template.substring(start + 1, nameEnd), view, start, close + 1));
            }
        }
        return gaps;
    }

    private static int endOfWord(String template, int from) {
        int end = from;
        while (end < template.length() && Character.isLetter(template.charAt(end))) {
            end++;
        }
        return end;
    }
}
