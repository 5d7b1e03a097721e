package dev.bpftwin.text;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes names and source lines from an object harmless in each kind of output. */
public final class Escape {
    private static final Pattern SHELL_WORD = Pattern.compile("[\\w@%+=:,./-]+");
    private static final int MAX_FILE_NAME = 240;

    private Escape() {}

    /** Spells out every control character but the line break and the tab. */
    public static String terminal(String text) {
        return spellOut(text, true);
    }

    /** Spells out every control character, so that the text stays on one line. */
    public static String line(String text) {
        return spellOut(text, false);
    }

    private static String spellOut(String text, boolean keepLayout) {
        StringBuilder out = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isControl(c) && !(keepLayout && (c == '\n' || c == '\t'))) {
                out = out == null ? new StringBuilder(text.length() + 16).append(text, 0, i) : out;
                out.append(String.format(Locale.ROOT, c < 0x100 ? "\\x%02x" : "\\u%04x", (int) c));
            } else if (out != null) {
                out.append(c);
            }
        }
        return out == null ? text : out.toString();
    }

    private static boolean isControl(char c) {
        boolean reordersText = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
        return Character.isISOControl(c) || reordersText || c >= 0xfffe;
    }

    /** Escapes text for an element or a quoted attribute of XML or HTML. */
    public static String xml(String text) {
        return terminal(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** Escapes text for a paragraph or a table cell of Markdown. */
    public static String markdown(String text) {
        return line(text).replaceAll("[\\\\`*_\\[\\]<>|&~$#!@]|:(?=//)|(?<=www)\\.", "\\\\$0");
    }

    /** Writes a field of CSV. One that a spreadsheet would take for a formula gets an apostrophe. */
    public static String csv(String text) {
        String field = line(text);
        if (!field.isEmpty() && "=+-@".indexOf(field.charAt(0)) >= 0) {
            field = "'" + field;
        }
        boolean quoted = field.contains(",") || field.contains("\"") || field.contains(";");
        return quoted ? '"' + field.replace("\"", "\"\"") + '"' : field;
    }

    /** Quotes a word for a POSIX shell. */
    public static String shell(String word) {
        return SHELL_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Turns a name into one path component. Different names stay different, and usual names stay as they are. */
    public static String fileName(String name) {
        boolean onlyDots = name.chars().allMatch(c -> c == '.');
        StringBuilder out = new StringBuilder(name.isEmpty() ? "%" : "");
        for (byte b : name.getBytes(StandardCharsets.UTF_8)) {
            if (onlyDots || b < ' ' || b == 0x7f || "/\\%:*?\"<>|".indexOf(b) >= 0) {
                out.append('%').append(HexFormat.of().toHexDigits(b));
            } else {
                out.append((char) b);
            }
        }
        if (out.length() <= MAX_FILE_NAME) {
            return out.toString();
        }
        return out.substring(0, MAX_FILE_NAME - 9) + "%" + HexFormat.of().toHexDigits(name.hashCode());
    }
}
