package dev.bpftwin.verifier.internal.profile;

/** How kernels differ in all but the checks of instructions: logs, BTF, maps and attach targets. */
public enum ObjectBehaviour implements Behaviour {
    ROTATING_LOG("6.4", "A log that does not fit keeps its end, may have any size, and reports the size it needs."),
    ;

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Releases releases;

    private final String description;

    ObjectBehaviour(String releases, String description) {
        this.releases = Releases.parse(releases);
        this.description = description;
    }

    @Override
    public Releases releases() {
        return releases;
    }

    @Override
    public String description() {
        return description;
    }
}
