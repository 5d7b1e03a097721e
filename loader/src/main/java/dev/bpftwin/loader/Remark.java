package dev.bpftwin.loader;

/** What a user should know of an object, beside its programs' verdicts. */
public record Remark(Kind kind, String text) {
    /** What a remark is about. */
    public enum Kind {
        /** The object relies on something that libbpf refuses, and perhaps other loaders. */
        CONVENTION,
        /** The object leaves something to its application, and the loader assumed it. */
        ASSUMPTION,
        /** Some code reaches no verifier, so the verdicts say nothing of it. */
        UNCHECKED,
        /** A map that no program uses is wrong, and would stop a loader that creates every map. */
        UNUSED_MAP,
        /** The object as a whole does not load, whatever its programs' own verdicts. */
        REFUSAL
    }

    @Override
    public String toString() {
        return text;
    }
}
