package dev.bpftwin.verifier.internal.profile;

import java.util.Map;

/** What a kernel was seen to offer or refuse against the tables, as one does whose vendor switched things off. */
public final class Departures {
    public static final Departures NONE = new Departures(Map.of());

    private final Map<String, Integer> errnos;

    /** Takes an errno, or 0 for what is offered, under a kind and its names with spaces between them. */
    public Departures(Map<String, Integer> errnos) {
        this.errnos = errnos;
    }

    /** Returns the errno with which the kernel refuses what the tables give it, or else 0. */
    public int withheld(String... offer) {
        return errnos.isEmpty() ? 0 : errnos.getOrDefault(String.join(" ", offer), 0);
    }

    /**
     * Returns if the kernel lacks something, as the tables say.
     *
     * @throws Undecided if it has it, on terms that nothing tells
     */
    public void confirmLack(String... offer) {
        if (!errnos.isEmpty() && errnos.getOrDefault(String.join(" ", offer), -1) == 0) {
            throw new Undecided("this kernel offers more than the model knows: " + String.join(" ", offer));
        }
    }
}
