package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.text.TextFiles;
import dev.bpftwin.verifier.Measurements;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A twin as the model takes it. */
public record TwinFile(KernelFacts facts, Measurements measurements) {
    static final String HEADER = "twin";
    static final String NOT_A_TWIN = "not a twin; `bpftwin snapshot` makes one";

    private static final String FORMAT_KEY = "bpftwin twin";
    private static final int FORMAT = 1;

    /** Tells a twin from a kernel image: by its contents, or where those are damaged, by its name. */
    public static boolean isOne(Path file) {
        return Files.isRegularFile(file)
                && (file.toString().toLowerCase(Locale.ROOT).endsWith(".twin") || Archive.startsLikeOne(file));
    }

    /** Returns all that a twin keeps of a kernel, apart from the {@link Findings}. */
    public static Map<String, byte[]> partsOf(KernelFacts kernel) {
        Map<String, byte[]> parts = new LinkedHashMap<>();
        parts.put(
                HEADER,
                StoredFacts.describe(kernel, new Fields().put(FORMAT_KEY, FORMAT))
                        .bytes());
        StoredFacts.store(kernel, parts);
        return parts;
    }

    /** Returns a kernel as it will be read from those parts. */
    public static KernelFacts factsIn(Map<String, byte[]> parts) {
        return new StoredFacts(parts);
    }

    public static byte[] pack(Map<String, byte[]> kernelParts, Findings findings) {
        Map<String, byte[]> parts = new LinkedHashMap<>(kernelParts);
        findings.addTo(parts);
        return Archive.pack(parts);
    }

    public static TwinFile read(Path file) {
        try {
            Map<String, byte[]> parts = Archive.read(file);
            if (!parts.containsKey(HEADER)) {
                throw new BadInputException(NOT_A_TWIN);
            }
            int format = fields(parts, HEADER).number(FORMAT_KEY);
            if (format != FORMAT) {
                throw new BadInputException(
                        "a twin of format " + format + ", and this bpftwin reads format " + FORMAT + "; upgrade it");
            }
            return new TwinFile(factsIn(parts), Findings.read(parts));
        } catch (IOException e) {
            throw TextFiles.problem(file, e);
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    static Fields fields(Map<String, byte[]> parts, String name) {
        byte[] part = parts.get(name);
        if (part == null) {
            throw new BadInputException("the twin is damaged: it has no part '" + name + "'");
        }
        return Fields.parse(part);
    }
}
