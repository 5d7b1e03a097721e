package dev.bpftwin.matrix.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParsersTest {
    @ParameterizedTest
    @EnumSource(Parser.class)
    void seedsAreGoodInput(Parser parser) throws IOException {
        assertThat(Seeds.of(parser)).isNotEmpty().allSatisfy(parser::read);
    }

    @ParameterizedTest
    @EnumSource(Parser.class)
    void findingsAndHalvedSeedsGiveOnlyTypedErrors(Parser parser) throws IOException {
        List<byte[]> inputs = new ArrayList<>();
        Seeds.of(parser).forEach(seed -> inputs.add(Arrays.copyOf(seed, seed.length / 2)));
        Path findings = Path.of("src/test/resources/fuzz", parser.folder());
        if (Files.isDirectory(findings)) {
            inputs.addAll(Seeds.files(findings, ""));
        }
        for (byte[] input : inputs) {
            assertThatCode(() -> parser.accepts(input)).doesNotThrowAnyException();
        }
    }
}
