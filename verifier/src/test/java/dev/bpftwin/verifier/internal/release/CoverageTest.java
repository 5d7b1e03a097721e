package dev.bpftwin.verifier.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoverageTest {
    private static Coverage of(String release) {
        return Coverage.of(() -> release);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # Mainline, and a series that ended before the change was written.
            6.9,                 6.8.0,   ABSENT
            6.9,                 6.9.0,   PRESENT
            6.9,                 7.3.9,   PRESENT
            6.11,                6.8.12,  ABSENT
            # An update that was not read may have it. One of a series that has ended, only if it is a fix.
            6.10 6.6.40,         6.8.12,  UNKNOWN
            6.10,                6.8.12,  ABSENT
            7.3,                 7.2.13,  UNKNOWN
            7.3,                 6.18.35, ABSENT
            7.3,                 6.18.36, UNKNOWN
            later,               7.3.4,   ABSENT
            later,               7.3.5,   UNKNOWN
            never,               7.3.5,   ABSENT
            # Backports.
            7.0 6.12.81,         6.12.80, ABSENT
            7.0 6.12.81,         6.12.81, PRESENT
            7.0 6.12.81,         6.13.2,  ABSENT
            7.0 6.12.81,         6.12.999, PRESENT
            6.13 6.12.1..10,     6.12.0,  ABSENT
            6.13 6.12.1..10,     6.12.9,  UNKNOWN
            6.13 6.12.1..10,     6.12.10, PRESENT
            # Trees that could not be had.
            6.16..6.17,          6.15.4,  ABSENT
            6.16..6.17,          6.16.12, UNKNOWN
            6.16..6.17,          6.17.0,  PRESENT
            6.7,                 6.7.2,   UNKNOWN
            6.7,                 6.7.3,   PRESENT
            """)
    void datesTellWhatAReleaseHas(String dates, String release, Presence expected) {
        KernelVersion version = KernelVersion.parse(release);
        assertThat(Dates.parse(dates + " : f").in(Series.of(version).orElseThrow(), version.patch()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"6.9", "6.9 f", "5.4 : f", "6.9 6.20.1 : f", "6.9 6.1.x : f"})
    void mistakesInDatesAreNotIgnored(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Dates.parse(text));
    }

    @Test
    void everyFactIsDatedOnceAndBackportsGoToOlderSeries() {
        assertThat(FactDates.size()).isEqualTo(Fact.all().size());
        assertThat(Fact.all()).extracting(Fact::name).doesNotHaveDuplicates();
        for (Fact fact : Fact.all()) {
            Dates dates = FactDates.of(fact);
            assertThat(dates.mainline().earliest())
                    .as(fact + " is in every kernel")
                    .isPositive();
            assertThat(dates.backports()).extracting(Dates.Backport::series).doesNotHaveDuplicates();
            assertThat(dates.backports())
                    .as(fact.name())
                    .allMatch(backport ->
                            backport.series().position() < dates.mainline().latest());
        }
        assertThat(Series.ALL).allMatch(series -> Series.ALL.indexOf(series) == series.position());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "5.10.223",
                "5.10.265",
                "5.15.54",
                "5.15.215",
                "6.1.170",
                "6.1.195",
                "6.1.0-59-cloud-amd64",
                "6.1.0-0.deb11.21-amd64",
                "6.12.43+deb13-amd64",
                "6.12.122+deb13-cloud-amd64",
                "6.12.57+bpo-rt-amd64",
                "6.18.5+deb13-cloud-amd64",
                "6.18.15"
            })
    void debiansBuildsOfTheCheckedSeriesAreExact(String release) {
        assertThat(of(release).facts().isComplete()).isTrue();
        assertThat(of(release).caveat()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"6.12.0-55.9.1.el10_0.x86_64", "6.12.0-1-generic", "6.12.0-1-liquorix-amd64"})
    void aVendorHasItsBaseAndMayHaveAnythingLater(String release) {
        FactSet base = of("6.12.0").facts();
        assertThat(of(release).facts()).isEqualTo(base.with(base.thatAre(Presence.ABSENT), Presence.UNKNOWN));
        assertThat(of(release).caveat().orElseThrow()).contains("vendor");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "5.4.280",
                "5.10.0",
                "5.10.222",
                "5.11.0",
                "5.15.53",
                "5.15.0-47-generic",
                "5.15.0-1057-aws",
                "5.17.0",
                "5.18.11"
            })
    void aReleaseWhoseFactsWereNotEstablishedGetsNoAnswer(String release) {
        assertThat(of(release).answers()).isFalse();
        assertThat(of(release).caveat().orElseThrow()).contains("5.10.223", "5.15.54", "5.19");
    }

    @Test
    void aLaterUpdateOfTheOldestSeriesMayHaveAnything() {
        FactSet base = of("5.10.265").facts();
        assertThat(of("5.10.266").facts())
                .isEqualTo(base.with(base.thatAre(Presence.ABSENT), Presence.UNKNOWN)
                        .with(List.of(Behaviour.RECORD_OFFSET_CHECKED_FIRST), Presence.ABSENT));
    }

    @Test
    void aReleaseNewerThanAnyThatWasReadKeepsWhatTheNewestHas() {
        FactSet newest = of(Series.newest().lastKnown().toString()).facts();
        assertThat(newest.thatAre(Presence.PRESENT))
                .containsAll(of("6.18.35").facts().thatAre(Presence.PRESENT));
        assertThat(of("8.0.0").facts())
                .isEqualTo(newest.with(newest.thatAre(Presence.ABSENT), Presence.UNKNOWN)
                        .with(List.of(Behaviour.RECORD_OFFSET_CHECKED_FIRST), Presence.ABSENT));
        assertThat(of("8.0.0").caveat().orElseThrow()).contains("newer than any");
    }

    @Test
    void aSeriesStandsForAReleaseOfWhichAllIsKnown() {
        for (Series series : Series.ALL) {
            KernelVersion best = Coverage.bestKnown(KernelVersion.parse(series.toString()));
            assertThat(best.series()).isEqualTo(series.toString());
            if (!Coverage.isModelled(best)) {
                continue;
            }
            assertThat(of(best.toString()).facts().thatAre(Presence.UNKNOWN))
                    .as(best.toString())
                    .isEmpty();
        }
    }
}
