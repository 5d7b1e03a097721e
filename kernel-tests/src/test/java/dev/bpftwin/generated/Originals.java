package dev.bpftwin.generated;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.loader.LinkedProgram;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadException;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.matrix.internal.input.Extraction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Collects compiled programs to mutate. */
final class Originals {
    private static final int MAX_INSTRUCTIONS = 400;
    private static final long MAX_MAP_BYTES = 1 << 18;

    private Originals() {}

    /** Returns the small programs of a folder's objects, as they would be given to a kernel. */
    static List<Assembly> in(Path folder, Kernel kernel) throws IOException {
        Loader loader = Loader.on(kernel);
        List<Assembly> programs = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file :
                    files.filter(f -> f.toString().endsWith(".o")).sorted().toList()) {
                try {
                    add(ObjectSpec.read(file), loader, programs);
                } catch (BadInputException | LoadException e) {
                    System.err.println("not mutating the rest of " + file.getFileName() + ": " + e.getMessage());
                }
            }
        }
        return programs;
    }

    private static void add(ObjectSpec object, Loader loader, List<Assembly> programs) {
        try (LiveObject live =
                loader.open(object, LoadOptions.builder().veristatFixups(true).build())) {
            for (ProgramSpec program : object.programs()) {
                LinkedProgram linked = live.link(program.name());
                boolean cheapMaps = linked.maps().stream()
                        .allMatch(map -> (map.definition().valueSize() + 8L)
                                        * map.definition().maxEntries()
                                < MAX_MAP_BYTES);
                if (cheapMaps && linked.instructions().size() <= MAX_INSTRUCTIONS) {
                    programs.add(Extraction.of(linked, object.license(), object.btf()));
                }
            }
        }
    }
}
