package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.bpftwin.btf.Btf;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Compiles C to BPF, with prelude.h in front. The variable CLANG names another clang. */
public final class Compiler {
    private static final String CLANG = System.getenv().getOrDefault("CLANG", "clang");

    private Compiler() {}

    public static ObjectSpec spec(String source, String... flags) {
        return ObjectSpec.parse("sample.o", clang(source, flags));
    }

    /** Returns the types of a source, to stand for a kernel's. */
    public static Btf types(String source) {
        return spec(source).btf().orElseThrow();
    }

    public static byte[] clang(String source, String... flags) {
        List<String> command = new ArrayList<>(List.of(CLANG, "--target=bpfel", "-g"));
        command.addAll(List.of(flags));
        return run(command, source);
    }

    public static byte[] gcc(String source) {
        return run(List.of("bpf-gcc", "-gbtf"), source);
    }

    private static byte[] run(List<String> compiler, String source) {
        try (InputStream prelude = Compiler.class.getResourceAsStream("prelude.h")) {
            Path folder = Files.createTempDirectory("bpftwin");
            Path input = Files.writeString(
                    folder.resolve("sample.c"), new String(prelude.readAllBytes(), StandardCharsets.UTF_8) + source);
            Path output = folder.resolve("sample.o");
            try {
                List<String> command = new ArrayList<>(compiler);
                command.addAll(List.of("-O2", "-w", "-c", input.toString(), "-o", output.toString()));
                Process process = start(command);
                String messages = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                assertThat(process.onExit().join().exitValue()).as(messages).isZero();
                return Files.readAllBytes(output);
            } finally {
                Files.deleteIfExists(output);
                Files.delete(input);
                Files.delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Process start(List<String> command) {
        try {
            return new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            return abort("needs " + command.get(0));
        }
    }
}
