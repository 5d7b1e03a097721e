package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.kernels.internal.process.Tool;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Compilers, JDKs and jars. A test that lacks one is skipped. */
final class Tools {
    static final Path RESOURCES = Path.of("src/test/resources/dev/bpftwin/hosttests");
    static final Path CURRENT_JDK = Path.of(System.getProperty("java.home"));
    static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

    private static final Map<String, Path> OBJECTS = new HashMap<>();

    private Tools() {}

    static void requireRoot() {
        assumeTrue(
                System.getProperty("os.name").equals("Linux")
                        && System.getProperty("user.name").equals("root"),
                "needs root on Linux");
    }

    static Bpf open(NativeBackend backend) {
        requireRoot();
        try {
            return Bpf.open(backend);
        } catch (NotPermittedException e) {
            return abort(e.getMessage());
        }
    }

    static String program(String name) {
        return Tool.find(name).orElseGet(() -> abort("needs " + name)).toString();
    }

    /** Compiles one of the resources. */
    static synchronized Path object(String name) {
        return OBJECTS.computeIfAbsent(name, key -> {
            Path object = Path.of("target").resolve(Path.of(name + ".o").getFileName());
            run(
                    program(System.getenv().getOrDefault("CLANG", "clang")),
                    "--target=bpfel",
                    "-O2",
                    "-g",
                    "-Wall",
                    "-Werror",
                    "-I../examples",
                    "-c",
                    RESOURCES.resolve(name + ".c"),
                    "-o",
                    object);
            return object;
        });
    }

    /** Runs a command that has to succeed, and returns its output. A list among the words is spliced in. */
    static String run(Object... words) {
        List<String> command = new ArrayList<>();
        for (Object word : words) {
            (word instanceof List<?> list ? list : List.of(word)).forEach(each -> command.add(each.toString()));
        }
        Tool.Result result = Tool.run(Duration.ofMinutes(20), command);
        assertThat(result.succeeded()).as(result.output()).isTrue();
        return result.output();
    }

    static Path jdk(int version) {
        if (version == Runtime.version().feature()) {
            return CURRENT_JDK;
        }
        File[] installed = Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]);
        return Stream.concat(
                        Stream.ofNullable(System.getenv("JAVA" + version + "_HOME"))
                                .map(Path::of),
                        Stream.of(installed).map(File::toPath).sorted())
                .filter(home -> Files.isExecutable(home.resolve("bin/jlink"))
                        && text(home.resolve("release")).contains("JAVA_VERSION=\"" + version))
                .findFirst()
                .orElseGet(() -> abort("needs JDK " + version + ": set JAVA" + version + "_HOME"));
    }

    static Path java(int version) {
        return jdk(version).resolve("bin/java");
    }

    static List<Path> classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of)
                .toList();
    }

    /** Returns the jars of JNA and jnr-ffi, with what they need. */
    static List<Path> optionalLibraries() {
        return classPath().stream()
                .filter(entry -> entry.getFileName().toString().matches("(jna|jnr|jffi|asm)-.*\\.jar"))
                .toList();
    }

    static String join(List<Path> entries) {
        return String.join(
                File.pathSeparator, entries.stream().map(Path::toString).toList());
    }

    static Path homeOf(Class<?> type) {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the jars that an application needs to use the host library. */
    static List<Path> libraryJars() {
        return Stream.of("core", "bridge-java", "loader", "host")
                .map(module -> built("../" + module + "/target/bpftwin-" + module + "-"))
                .toList();
    }

    static Path agentJar() {
        return built("../examples/agent/target/file-opens-agent");
    }

    static Path built(String start) {
        File prefix = new File(start);
        File[] jars = prefix.getParentFile()
                .listFiles((folder, name) ->
                        name.startsWith(prefix.getName()) && name.matches(".*(?<!-sources|-javadoc|-tests)\\.jar"));
        assumeTrue(jars != null && jars.length == 1, "needs the jars: run mvn verify rather than mvn test");
        return jars[0].toPath();
    }

    static String text(Path file) {
        try {
            return Files.exists(file) ? Files.readString(file) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
