package dev.bpftwin.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands as a user does, in a folder of their own and with no kernel in the cache. */
abstract class CommandLineTest {
    static final String MODEL = "model:6.18";
    static final String ACCEPTED = "r0 = 0\nexit\n";
    static final String REJECTED = "r0 = r2\nexit\n";

    @TempDir
    Path folder;

    record Run(int status, String out, String err) {
        List<String> lines() {
            return out.lines().toList();
        }
    }

    /** Runs a command. The first text is split at spaces; further arguments are taken as they are. */
    Run run(String words, Object... arguments) {
        List<String> all = new ArrayList<>(List.of(words.split(" ", -1)));
        Stream.of(arguments).map(Object::toString).forEach(all::add);
        all.add(1, "--cache=" + folder.resolve("cache"));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), all.toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    static Path example(String name) {
        return Path.of("..", "examples", name);
    }

    /** Returns an {@code @list} of the examples' objects. */
    String examples() throws IOException {
        try (Stream<Path> files = Files.list(example(""))) {
            return "@"
                    + Files.write(
                            folder.resolve("examples"),
                            files.map(Path::toString)
                                    .filter(f -> f.endsWith(".o"))
                                    .toList());
        }
    }

    Path write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
