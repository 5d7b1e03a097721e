package dev.bpftwin.areas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.input.Input;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A file of programs, with what its source says that Linux 6.18 answers to each.
 *
 * @param expected for every program, {@link #ACCEPTED} or a part of the rejection
 * @param expectedIfStricter the same without privilege or with strict alignment, where an assembly file gives it
 */
record Area(ObjectSpec object, Map<String, String> expected, Map<String, String> expectedIfStricter) {
    static final String ACCEPTED = "accepted";

    private static final Path FOLDER = Path.of("src", "test", "areas");
    private static final Clang CLANG = new Clang(Optional.empty(), List.of("-mcpu=v3", "-Wall", "-Wextra", "-Werror"));
    private static final Pattern IN_C =
            Pattern.compile("(?m)^(?:ACCEPT|REJECT)\\(\\w+, (\\w+)(?:, \"(.+?)\")?\\) \\{()");
    private static final Pattern IN_ASSEMBLY = Pattern.compile("(?m)^\\.program (\\w+) \\S+ ; ([^|\n]+)\\|?(.*)");
    private static final Map<String, Area> BUILT = new ConcurrentHashMap<>();

    static List<String> fileNames() {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.endsWith(".h"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Area of(String fileName) {
        assumeTrue(!fileName.endsWith(".c") || CLANG.find().isPresent(), "needs clang");
        return BUILT.computeIfAbsent(fileName, name -> build(FOLDER.resolve(name)));
    }

    private static Area build(Path file) {
        ObjectSpec object =
                Input.of(List.of(file), name -> List.of(), CLANG).get(0).read();
        Map<String, String> expected = new LinkedHashMap<>();
        Map<String, String> stricter = new LinkedHashMap<>();
        Pattern statement = file.toString().endsWith(".c") ? IN_C : IN_ASSEMBLY;
        statement.matcher(TextFiles.read(file)).results().forEach(found -> {
            expected.put(
                    found.group(1),
                    found.group(2) == null ? ACCEPTED : found.group(2).strip());
            if (!found.group(3).isBlank()) {
                stricter.put(found.group(1), found.group(3).strip());
            }
        });
        assertThat(object.programs())
                .as("the programs of %s that state an answer", file)
                .isNotEmpty()
                .extracting(ProgramSpec::name)
                .containsExactlyInAnyOrderElementsOf(expected.keySet());
        return new Area(object, expected, stricter);
    }
}
