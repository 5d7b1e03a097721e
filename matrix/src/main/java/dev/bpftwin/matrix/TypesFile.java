package dev.bpftwin.matrix;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;

/** Reads a kernel's types from raw BTF, or from any image that a model could be made of. */
final class TypesFile {
    private static final Set<String> BTF_MAGIC = Set.of("9feb", "eb9f");

    private TypesFile() {}

    /** Returns the types in a file. */
    static Btf read(Path file, TargetOptions options) {
        if (!isRaw(file)) {
            try (Kernel model =
                    Target.parse("model:" + file.toAbsolutePath(), options).open()) {
                return model.facts().btf().orElseThrow(() -> new BadInputException(file + ": this kernel has no BTF"));
            }
        }
        byte[] bytes = TextFiles.bytes(file);
        try {
            return Btf.parse(bytes);
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }

    private static boolean isRaw(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return BTF_MAGIC.contains(HexFormat.of().formatHex(in.readNBytes(2)));
        } catch (IOException e) {
            throw TextFiles.problem(file, e);
        }
    }
}
