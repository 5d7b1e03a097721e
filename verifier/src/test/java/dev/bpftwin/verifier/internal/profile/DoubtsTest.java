package dev.bpftwin.verifier.internal.profile;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENAS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CPU_V4;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EXCEPTIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAY_GOTO;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class DoubtsTest {
    private static final Profile NOTHING_KNOWN =
            new Profile(() -> "6.1.0-vendor", FactSet.of(fact -> Presence.UNKNOWN), Set.of());

    private int trials;

    /** Returns the names of the facts that a rule's verdict is found to hang on. */
    private List<String> deciding(Profile profile, Predicate<Profile> rule) {
        Profile first = Doubts.fresh(profile);
        boolean verdict = rule.test(first);
        try {
            Doubts.dispel(first, other -> {
                trials++;
                return rule.test(other) == verdict;
            });
            return List.of();
        } catch (Undecided undecided) {
            return Arrays.stream(undecided.getMessage().split(" ", -1))
                    .filter(word -> Fact.named(word).isPresent())
                    .toList();
        }
    }

    private static long count(Profile profile, Fact... facts) {
        return Arrays.stream(facts).filter(profile::has).count();
    }

    @Test
    void factsThatAreAskedForInVainLeaveTheAnswerDefinite() {
        assertThat(deciding(NOTHING_KNOWN, profile -> count(profile, CPU_V4, MAY_GOTO, ARENAS) >= 0))
                .isEmpty();
        assertThat(trials).as("each alone, and all").isEqualTo(4);
    }

    @Test
    void knownFactsCostNoTrialAndNorDoThoseOfAnEarlierRequest() {
        NOTHING_KNOWN.has(ARENAS);
        assertThat(deciding(NOTHING_KNOWN, profile -> true)).isEmpty();
        assertThat(deciding(NOTHING_KNOWN.with(CPU_V4, Presence.ABSENT), profile -> profile.has(CPU_V4)))
                .isEmpty();
        assertThat(trials).isZero();
    }

    @Test
    void onlyTheFactThatDecidesIsNamed() {
        assertThat(deciding(NOTHING_KNOWN, profile -> count(profile, CPU_V4, ARENAS) >= 0 && profile.has(MAY_GOTO)))
                .containsExactly("MAY_GOTO");
    }

    @Test
    void aFactBehindAnotherIsFoundThoughAThirdWouldHideIt() {
        assertThat(deciding(
                        NOTHING_KNOWN, profile -> profile.has(CPU_V4) && profile.has(MAY_GOTO) && !profile.has(ARENAS)))
                .containsExactly("CPU_V4", "MAY_GOTO");
    }

    @Test
    void factsThatDecideOnlyTogetherAreFound() {
        assertThat(deciding(NOTHING_KNOWN, profile -> count(profile, CPU_V4, ARENAS, EXCEPTIONS) == 3))
                .containsExactly("CPU_V4", "ARENAS", "EXCEPTIONS");
    }
}
