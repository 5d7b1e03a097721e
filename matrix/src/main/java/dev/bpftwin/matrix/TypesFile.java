package dev.bpftwin.matrix;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernels.internal.image.PackedTypes;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;

/** Reads a kernel's types from raw BTF, packed in a tar file or not, or from any image that a model could be made of. */
final class TypesFile {
    private static final Set<String> BTF_MAGIC = Set.of("9feb", "eb9f");

    private TypesFile() {}

    /** Returns the types in a file. */
    static Btf read(Path file, TargetOptions options) {
        Optional<byte[]> types = isRaw(file) ? Optional.of(TextFiles.bytes(file)) : PackedTypes.in(file);
        if (types.isEmpty()) {
            try (Kernel model =
                    Target.parse("model:" + file.toAbsolutePath(), options).open()) {
                return model.facts().btf().orElseThrow(() -> new BadInputException(file + ": this kernel has no BTF"));
            }
        }
        try {
            return Btf.parse(types.get());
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
