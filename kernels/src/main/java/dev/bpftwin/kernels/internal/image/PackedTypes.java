package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Takes a kernel's types out of an archive like BTFHub's {@code RELEASE.btf.tar.xz}. */
public final class PackedTypes {
    private static final int MAX_BYTES = 64 << 20;

    private PackedTypes() {}

    /** Returns the first file of an archive, if its name ends in {@code .btf}. */
    public static Optional<byte[]> in(Path archive) {
        List<byte[]> found = new ArrayList<>();
        try {
            if (Packages.isPackage(archive)) {
                Unpacker.blamingInput(() -> Packages.read(archive, (path, contents) -> {
                    if (path.endsWith(".btf")) {
                        found.add(new Limited(contents, MAX_BYTES).readAllBytes());
                    }
                    return false;
                }));
            }
        } catch (IOException e) {
            throw TextFiles.problem(archive, e);
        } catch (BadInputException e) {
            throw e.in(archive);
        }
        return found.stream().findFirst();
    }
}
