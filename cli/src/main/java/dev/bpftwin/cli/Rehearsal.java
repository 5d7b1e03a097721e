package dev.bpftwin.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs the usual commands on some objects, so that the JVM's ahead-of-time cache has their classes. */
final class Rehearsal {
    private static final List<String> COMMANDS = List.of(
            "check --on model:6.18",
            "check --on model:6.12 -o csv -v -l 2",
            "check --on model",
            "compare --on model:6.1 --on model:6.18",
            "explain --on model:6.18",
            "matrix --on model:6.18");

    private Rehearsal() {}

    public static void main(String[] objects) throws IOException {
        // An empty cache, so that the user's is left alone.
        Path cache = Files.createTempDirectory("bpftwin");
        try {
            COMMANDS.forEach(command -> run(Stream.of(command.split(" ", -1)), cache, objects));
            // There may be no kernel image here, but refusing an object as one takes most of the same path.
            run(Stream.of("check", "--on", "model:" + objects[0]), cache, objects);
        } finally {
            try (Stream<Path> files = Files.walk(cache)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static void run(Stream<String> command, Path cache, String[] objects) {
        Stream<String> rest = Stream.concat(Stream.of("--cache", cache.toString()), Stream.of(objects));
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Main.run(nowhere, nowhere, Stream.concat(command, rest).toArray(String[]::new));
    }
}
