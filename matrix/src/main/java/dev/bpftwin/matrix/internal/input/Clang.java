package dev.bpftwin.matrix.internal.input;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.text.TextFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compiles C for BPF.
 *
 * @param command the compiler; by default {@code $CLANG}, or else {@code clang} or the newest {@code clang-N} on the path
 * @param flags passed after the defaults, which they can override
 */
public record Clang(Optional<String> command, List<String> flags) {
    /** The compiler that is found, with no flags of the user's. */
    public static final Clang DEFAULT = new Clang(Optional.empty(), List.of());

    private static final int OLDEST = 10;
    private static final int NEWEST = 40;
    private static final int TIMEOUT_MINUTES = 10;
    private static final int MAX_MESSAGE_LINES = 40;

    /** Returns the compiler that would be run. */
    public Optional<String> find() {
        Stream<String> numbered =
                IntStream.iterate(NEWEST, n -> n >= OLDEST, n -> n - 1).mapToObj(n -> "clang-" + n);
        return command.or(() -> Optional.ofNullable(System.getenv("CLANG")).filter(name -> !name.isBlank()))
                .or(() -> Stream.concat(Stream.of("clang"), numbered)
                        .filter(Clang::isOnPath)
                        .findFirst());
    }

    private static boolean isOnPath(String name) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> !folder.isEmpty() && Files.isExecutable(Path.of(folder, name)));
    }

    /** Returns the object that a source file compiles to. */
    byte[] compile(Path source) {
        if (!Files.exists(source)) {
            throw new BadInputException(source + ": no such file");
        }
        String clang = find().orElseThrow(() -> new BadInputException(source
                + ": compiling C needs clang; install it (Debian: apt-get install clang) or name it with --clang"));
        try {
            Path object = Files.createTempFile("bpftwin", ".o");
            Path messages = Files.createTempFile("bpftwin", ".txt");
            try {
                run(arguments(clang, source, object), source, messages);
                return TextFiles.bytes(object);
            } finally {
                Files.deleteIfExists(object);
                Files.deleteIfExists(messages);
            }
        } catch (IOException e) {
            throw TextFiles.problem(source, e);
        }
    }

    private List<String> arguments(String clang, Path source, Path object) {
        boolean arm = System.getProperty("os.arch").equals("aarch64");
        List<String> arguments = new ArrayList<>(List.of(clang, "--target=bpf", "-O2", "-g", "-c"));
        if (flags.stream().noneMatch(flag -> flag.contains("__TARGET_ARCH_"))) {
            arguments.add(arm ? "-D__TARGET_ARCH_arm64" : "-D__TARGET_ARCH_x86");
        }
        // Debian keeps asm/types.h here, where clang does not look when it compiles for BPF.
        arguments.addAll(List.of("-idirafter", "/usr/include/" + (arm ? "aarch64" : "x86_64") + "-linux-gnu"));
        arguments.addAll(flags);
        // A name that starts with - or @ must not pass for an option.
        String file = source.toString().matches("(?s)[-@].*") ? "./" + source : source.toString();
        arguments.addAll(List.of("-o", object.toString(), "-x", "c", file));
        return arguments;
    }

    private static void run(List<String> arguments, Path source, Path messages) throws IOException {
        Process process = new ProcessBuilder(arguments)
                .redirectErrorStream(true)
                .redirectOutput(messages.toFile())
                .start();
        try {
            process.getOutputStream().close();
            if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
                throw new BadInputException(source + ": clang took over " + TIMEOUT_MINUTES + " minutes");
            }
            if (process.exitValue() != 0) {
                List<String> lines = TextFiles.read(messages)
                        .lines()
                        .limit(MAX_MESSAGE_LINES)
                        .toList();
                throw new BadInputException(source + ": does not compile:\n" + String.join("\n", lines));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BadInputException(source + ": compiling was interrupted", e);
        } finally {
            process.destroyForcibly();
        }
    }
}
