package dev.bpftwin.verifier.internal.type;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable set of {@link Qualifier}s, cheap enough to compare for each register at each prune point. */
public final class Qualifiers {
    public static final Qualifiers NONE = new Qualifiers(0);

    private final int members;

    private Qualifiers(int members) {
        this.members = members;
    }

    public static Qualifiers of(Qualifier... qualifiers) {
        Qualifiers set = NONE;
        for (Qualifier qualifier : qualifiers) {
            set = set.plus(qualifier);
        }
        return set;
    }

    public boolean isEmpty() {
        return members == 0;
    }

    public boolean has(Qualifier qualifier) {
        return (members & bit(qualifier)) != 0;
    }

    /** Tells whether this has nothing but, at most, that one. */
    public boolean isAtMost(Qualifier allowed) {
        return (members & ~bit(allowed)) == 0;
    }

    /** Tells whether this has nothing but, at most, those. */
    public boolean isAtMost(Qualifiers allowed) {
        return (members & ~allowed.members) == 0;
    }

    public Qualifiers plus(Qualifier qualifier) {
        return withMembers(members | bit(qualifier));
    }

    public Qualifiers plus(Qualifiers others) {
        return withMembers(members | others.members);
    }

    public Qualifiers plusIf(boolean applies, Qualifier qualifier) {
        return applies ? plus(qualifier) : this;
    }

    public Qualifiers minus(Qualifier qualifier) {
        return withMembers(members & ~bit(qualifier));
    }

    public Qualifiers minus(Qualifiers others) {
        return withMembers(members & ~others.members);
    }

    public Qualifiers among(Qualifiers others) {
        return withMembers(members & others.members);
    }

    @SuppressWarnings("EnumOrdinal") // As in an EnumSet, the order shows nowhere.
    private static int bit(Qualifier qualifier) {
        return 1 << qualifier.ordinal();
    }

    private Qualifiers withMembers(int others) {
        return others == members ? this : new Qualifiers(others);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Qualifiers set && set.members == members;
    }

    @Override
    public int hashCode() {
        return members;
    }

    @Override
    public String toString() {
        return Arrays.stream(Qualifier.values()).filter(this::has).toList().toString();
    }
}
