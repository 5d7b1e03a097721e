package dev.bpftwin.matrix.bisect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelRangeTest {
    private static final List<String> MODELLED = List.of("5.10", "5.15", "6.1", "6.6", "6.8", "6.12", "6.18");

    @ParameterizedTest
    @CsvSource({
        "6.1, 6.12, debian/6.1 6.6 6.8 debian/6.12",
        "6.12, 6.1, debian/6.12 6.8 6.6 debian/6.1",
        "5.15, 6.8, 5.15 debian/6.1 6.6 6.8",
        "6.6, 6.8, 6.6 6.8",
        "6.12.43, 6.12.122, debian/6.12.43 debian/6.12.122"
    })
    void seriesThatDebianLacksTakeTheirPlace(String first, String last, String expected) {
        assertThat(ModelRange.between(
                        first,
                        last,
                        MODELLED,
                        (from, to) -> Stream.of(from, to)
                                .distinct()
                                .map(end -> "debian/" + end)
                                .toList()))
                .isEqualTo(Stream.of(expected.split(" ", -1))
                        .map(name -> "model:" + name)
                        .toList());
    }
}
