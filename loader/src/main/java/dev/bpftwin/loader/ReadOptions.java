package dev.bpftwin.loader;

import java.util.List;

/**
 * How an object is read: as which loader would, and with what its application would change before the load.
 *
 * @param settings applied in order, so of two for one thing the later counts; one that matches nothing does nothing
 */
public record ReadOptions(Conventions conventions, List<Setting> settings) {
    /** Any loader's conventions, and no changes. */
    public static final ReadOptions DEFAULT = new ReadOptions(Conventions.AUTO, List.of());

    public ReadOptions {
        settings = List.copyOf(settings);
    }

    /** Returns the options for a loader and some settings. */
    public static ReadOptions of(Conventions conventions, Setting... settings) {
        return new ReadOptions(conventions, List.of(settings));
    }
}
