package dev.bpftwin.verifier.internal.verdict;

/** Something that may be wrong with a request. A rule names it and gives the facts; it never sees the text. */
public interface Fault extends Message {
    Report report();

    @Override
    default Wording wording() {
        return report().wording();
    }

    /** Returns this fault as a rule throws it, with one fact for each of {@link Wording#facts}. */
    default Refusal refusal(Object... facts) {
        return Refusal.of(this, facts);
    }
}
