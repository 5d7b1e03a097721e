package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.kernel.BadInputException;

/** A parsed setting. It prints as the command-line option that gives it. */
public sealed interface Change permits SectionChange, MapChange {
    /** Drops the spaces around a word, among them the no-break spaces and byte-order marks that pasted text brings. */
    static String trim(String word) {
        return word.replace('\uFEFF', ' ').replace('\u00A0', ' ').strip();
    }

    /** Returns an option with its value quoted for a shell. */
    static String option(String name, String value) {
        return "--" + name + " '" + value.replace("'", "'\\''") + "'";
    }

    static BadInputException malformed(String name, String text, String complaint) {
        return new BadInputException("cannot read " + option(name, text.strip()) + ": " + complaint);
    }
}
