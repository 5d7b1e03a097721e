package dev.bpftwin.matrix.internal.input;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ReadOptions;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object, C or assembly file. An object is read anew for each use, so that a run does not hold them all. Thread-safe. */
public final class ProgramFile {
    private static final byte[] ELF_MAGIC = "\u007fELF".getBytes(StandardCharsets.US_ASCII);
    private static final int ELF_HEADER_BYTES = 64;

    private final Path path;
    private final Clang clang;
    private byte @Nullable [] kept;

    public ProgramFile(Path path, Clang clang) {
        this.path = path;
        this.clang = clang;
    }

    /** Reads {@code FILE} or {@code FILE/PROGRAM}. Nothing can lie within a file, so the two are never confused. */
    public static LoadOptions.Extended extended(Path fileOrProgram, Clang clang, ReadOptions reading) {
        Path parent = fileOrProgram.getParent();
        boolean namesProgram = parent != null && Files.isRegularFile(parent);
        Path file = parent != null && namesProgram ? parent : fileOrProgram;
        return new LoadOptions.Extended(
                new ProgramFile(file, clang).read(reading),
                namesProgram ? Optional.of(baseName(fileOrProgram)) : Optional.empty());
    }

    /** Returns the last part of a path. */
    public static String baseName(Path path) {
        return path.getFileName() == null ? path.toString() : path.getFileName().toString();
    }

    /** Tells whether a file is an object, C or assembly, rather than other text. A pipe is not looked into. */
    public static boolean holdsPrograms(Path path) {
        if (Stream.of(".o", ".c", ".s", ".asm").anyMatch(suffix -> hasSuffix(path, suffix))) {
            return true;
        }
        return Files.isRegularFile(path) && isElf(header(path));
    }

    private static boolean isElf(byte[] start) {
        return start.length >= ELF_MAGIC.length
                && Arrays.equals(start, 0, ELF_MAGIC.length, ELF_MAGIC, 0, ELF_MAGIC.length);
    }

    private static byte[] header(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(ELF_HEADER_BYTES);
        } catch (IOException e) {
            throw TextFiles.problem(path, e);
        }
    }

    /** Returns the file's contents or, for C, the compiled object. */
    public synchronized byte[] bytes() {
        if (kept != null) {
            return kept;
        }
        byte[] bytes = hasSuffix(path, ".c") ? clang.compile(path) : TextFiles.bytes(path);
        // Compiling is slow, and a pipe can be read only once.
        if (hasSuffix(path, ".c") || !Files.isRegularFile(path)) {
            kept = bytes;
        }
        return bytes;
    }

    /**
     * Reads the file.
     *
     * @return nothing for an ELF file of another kind, such as a build folder has beside its BPF objects
     * @throws BadInputException if the file cannot be used
     */
    public Optional<ObjectSpec> readIfBpf(ReadOptions reading) {
        // A foreign file may be huge, so it is told by its start.
        byte[] start = Files.isRegularFile(path) && !hasSuffix(path, ".c") ? header(path) : bytes();
        boolean isElf = isElf(start);
        if (isElf && start.length >= ELF_HEADER_BYTES && !ObjectSpec.isObject(start)) {
            return Optional.empty();
        }
        boolean isAssembly = !isElf && (hasSuffix(path, ".s") || hasSuffix(path, ".asm"));
        if (!isElf && !isAssembly) {
            throw new BadInputException(path + ": not a BPF object, and not named as C (.c) or assembly (.s, .asm)");
        }
        return Optional.of(
                isAssembly ? assemble(bytes(), reading) : ObjectSpec.parse(baseName(path), bytes(), reading));
    }

    /** Reads a file that must be for BPF. */
    public ObjectSpec read(ReadOptions reading) {
        return readIfBpf(reading)
                .orElseThrow(() -> new BadInputException(path + ": an ELF file, but not a BPF object"));
    }

    private ObjectSpec assemble(byte[] bytes, ReadOptions reading) {
        try {
            return Assemblies.toBuilder(baseName(path), Assembler.assemble(TextFiles.decode(bytes)))
                    .build(reading);
        } catch (BadInputException e) {
            throw e.in(path);
        }
    }

    private static boolean hasSuffix(Path path, String suffix) {
        return baseName(path).toLowerCase(Locale.ROOT).endsWith(suffix);
    }
}
