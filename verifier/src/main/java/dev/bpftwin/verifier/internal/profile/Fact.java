package dev.bpftwin.verifier.internal.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Something that some kernels have and others do not: a {@link Behaviour} of a rule, or a {@link Feature} of a table. */
public sealed interface Fact permits Behaviour, Feature {
    String name();

    /** Returns one sentence, which is true of a kernel that has the fact. */
    String description();

    /** Returns the behaviours, and then the features. */
    static List<Fact> all() {
        List<Fact> all = new ArrayList<>(List.of(Behaviour.values()));
        all.addAll(List.of(Feature.values()));
        return all;
    }

    static Optional<Fact> named(String name) {
        return Optional.ofNullable(FactSet.BY_NAME.get(name));
    }
}
