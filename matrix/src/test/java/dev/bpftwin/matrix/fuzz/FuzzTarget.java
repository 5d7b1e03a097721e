package dev.bpftwin.matrix.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What Jazzer calls; scripts/fuzz.sh runs it. */
public final class FuzzTarget {
    private static Parser parser;

    private FuzzTarget() {}

    /** Takes the parser's name, and the folder in which the fuzzer expects its seeds. */
    public static void fuzzerInitialize(String[] args) throws IOException {
        parser = Parser.valueOf(args[0].toUpperCase(Locale.ROOT));
        List<byte[]> seeds = Seeds.of(parser);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(Path.of(args[1], "seed-" + i), seeds.get(i));
            // Classes are instrumented as they load, which must not count against an input's deadline.
            parser.accepts(seeds.get(i));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        parser.accepts(input);
    }
}
