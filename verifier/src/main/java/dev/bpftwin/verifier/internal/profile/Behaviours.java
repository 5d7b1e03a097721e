package dev.bpftwin.verifier.internal.profile;

import java.util.List;
import java.util.stream.Stream;

/** The list of all named behaviours. */
public final class Behaviours {
    private static final List<Behaviour> ALL = Stream.<Behaviour[]>of(
                    new Behaviour[][] {AccessBehaviour.values(), ObjectBehaviour.values(), VerifierBehaviour.values()})
            .flatMap(Stream::of)
            .toList();

    private Behaviours() {}

    public static List<Behaviour> all() {
        return ALL;
    }
}
