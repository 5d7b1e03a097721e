package dev.bpftwin.verifier.internal.verdict;

import java.util.List;

/** A message with the facts of one case, not yet put into words. The facts are immutable. */
public record Statement(Message message, List<Object> facts) {
    public static Statement of(Message message, Object... facts) {
        return new Statement(message, List.of(facts));
    }
}
