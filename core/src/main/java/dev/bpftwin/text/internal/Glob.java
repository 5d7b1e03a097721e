package dev.bpftwin.text.internal;

/** Patterns in which {@code *} stands for any text, and all else for itself. */
public final class Glob {
    private Glob() {}

    /** Tells whether a pattern matches the whole of a text. */
    public static boolean matches(String pattern, String text) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return pattern.equals(text);
        }
        if (!text.regionMatches(0, pattern, 0, star)) {
            return false;
        }
        // Taking each piece as early as it occurs never loses a match, so there is no backtracking.
        int position = star;
        for (int next = pattern.indexOf('*', star + 1); next >= 0; next = pattern.indexOf('*', star + 1)) {
            String piece = pattern.substring(star + 1, next);
            position = text.indexOf(piece, position);
            if (position < 0) {
                return false;
            }
            position += piece.length();
            star = next;
        }
        String end = pattern.substring(star + 1);
        return text.length() - position >= end.length() && text.endsWith(end);
    }
}
