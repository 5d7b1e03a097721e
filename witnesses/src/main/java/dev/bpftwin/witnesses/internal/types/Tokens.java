package dev.bpftwin.witnesses.internal.types;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words and signs of one declaration. Past its end there is the empty string. */
final class Tokens {
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|'[^']*'|->|\\.\\.\\.|\\w[\\w.]*|\\S");

    private final String text;
    private final List<String> tokens;
    private int position;

    Tokens(String text) {
        this.text = text;
        tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }

    String peek() {
        return position < tokens.size() ? tokens.get(position) : "";
    }

    String next() {
        if (position == tokens.size()) {
            throw new IllegalArgumentException("ends too early: " + text);
        }
        return tokens.get(position++);
    }

    boolean atWord() {
        return !peek().isEmpty() && Character.isJavaIdentifierPart(peek().charAt(0));
    }

    boolean atNumber() {
        return !peek().isEmpty() && Character.isDigit(peek().charAt(0));
    }

    int number() {
        return (int) Long.parseLong(next());
    }

    String quoted() {
        String token = next();
        return token.substring(1, token.length() - 1);
    }

    boolean skip(String token) {
        boolean there = peek().equals(token);
        position += there ? 1 : 0;
        return there;
    }

    void expect(String token) {
        if (!skip(token)) {
            throw new IllegalArgumentException("expected " + token + " before " + peek() + " in " + text);
        }
    }
}
