package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the walkthrough's log, and the classes that it and the glossary name, equal to the model's. */
class WalkthroughTest extends CommandLineTest {
    private static final String PAGE = "walkthrough.md";

    @Test
    void thePageShowsTheWholeLog() throws IOException {
        assertThat(logOf(blocks("asm"))).containsExactlyElementsOf(comparable(blocks("log")));
    }

    @Test
    void thePageShowsTheRejection() throws IOException {
        assertThat(logOf(blocks("asm").replace("r6 > 0x3", "r6 > 0x4")))
                .containsSequence(comparable(blocks("rejection")));
    }

    @ParameterizedTest
    @ValueSource(strings = {PAGE, "glossary.md"})
    void theClassesThatAPageNamesExist(String page) throws IOException {
        try (Stream<Path> sources = Files.walk(Path.of("..", "verifier", "src", "main"))) {
            Set<String> files =
                    sources.map(file -> file.getFileName().toString()).collect(Collectors.toSet());
            assertThat(matches("`([A-Z][a-z]\\w*)(?<!Test)[`.]", page))
                    .isNotEmpty()
                    .allMatch(name -> files.contains(name + ".java"));
        }
    }

    private List<String> logOf(String program) throws IOException {
        run("check --on model:6.18.15 -l2 --log-dir", folder.resolve("logs"), write("walk.s", program));
        return comparable(Files.readString(folder.resolve("logs/walk.s/count.log")));
    }

    /** Leaves out what differs between runs, and the white space that a page does not keep. */
    private static List<String> comparable(String log) {
        return log.lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("verification time"))
                .map(line -> line.stripTrailing().replaceAll("0xffff888\\p{XDigit}{9}", "ADDRESS"))
                .toList();
    }

    private static String blocks(String language) throws IOException {
        return String.join("", matches("(?s)```" + language + "\n(.*?)```", PAGE));
    }

    private static List<String> matches(String regex, String page) throws IOException {
        return Pattern.compile(regex)
                .matcher(Files.readString(Path.of("..", "docs", page)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
