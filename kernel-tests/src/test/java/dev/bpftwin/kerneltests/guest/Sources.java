package dev.bpftwin.kerneltests.guest;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.run.Input;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The C files beside these tests. */
final class Sources {
    private static final Map<String, ObjectSpec> COMPILED = new ConcurrentHashMap<>();

    private Sources() {}

    static Workload workload(String... names) {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "needs clang");
        return Workload.of(Stream.of(names).map(Sources::path).toArray(Path[]::new));
    }

    static ObjectSpec compile(String name) {
        return COMPILED.computeIfAbsent(
                name, unused -> Input.of(workload(name)).get(0).read());
    }

    private static Path path(String name) {
        try {
            return Path.of(Sources.class.getResource(name).toURI());
        } catch (URISyntaxException e) {
            throw new AssertionError(e);
        }
    }
}
