package dev.bpftwin.verifier.internal.access;

import java.util.List;

/**
 * How one field may be accessed.
 *
 * @param reads the permitted sizes, as a mask; in the table, {@code read=124} stands for 1, 2 and 4 bytes
 * @param writes likewise, from {@code write=}
 * @param torn likewise, from {@code torn=}: the reads past its start, or of padding, that some kernels let through at first
 * @param whole the size that a narrower load is widened to, or 0
 * @param startOnly whether an access must start where the field does
 * @param spills whether an access may reach past the field's end
 * @param unaligned whether an access may start anywhere in the field; otherwise it must be aligned to its size
 * @param target what the field points to, from {@code to=}: a region or a kernel struct; empty for a number
 */
record FieldRule(
        int reads,
        int writes,
        int torn,
        int whole,
        boolean startOnly,
        boolean spills,
        boolean unaligned,
        String target) {
    static FieldRule parse(List<String> words) {
        String whole = setting(words, "whole=");
        return new FieldRule(
                sizes(setting(words, "read=")),
                sizes(setting(words, "write=")),
                sizes(setting(words, "torn=")),
                whole.isEmpty() ? 0 : Integer.parseInt(whole),
                words.contains("start"),
                words.contains("spills"),
                words.contains("unaligned"),
                setting(words, "to="));
    }

    private static String setting(List<String> words, String prefix) {
        for (String word : words) {
            if (word.startsWith(prefix)) {
                return word.substring(prefix.length());
            }
        }
        return "";
    }

    private static int sizes(String digits) {
        int mask = 0;
        for (int i = 0; i < digits.length(); i++) {
            mask |= digits.charAt(i) - '0';
        }
        return mask;
    }

    boolean tears(ContextLayout.Field field, int offset, int size) {
        return (torn & size) != 0 && offset % size == 0 && (offset > field.start() || reads == 0);
    }

    boolean permits(ContextLayout.Field field, int offset, int size, boolean write) {
        boolean placed = offset % size == 0
                && (!startOnly || offset == field.start())
                && (spills || offset + size <= field.end());
        return ((write ? writes : reads) & size) != 0 && (placed || unaligned);
    }
}
