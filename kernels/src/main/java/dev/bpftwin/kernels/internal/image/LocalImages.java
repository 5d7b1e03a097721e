package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.cache.Store;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The user's own images. Each is unpacked once, and again when its file changes. */
public final class LocalImages {
    /** The cache's shelf for them. */
    public static final String SHELF = "images";
    /** The note that names the user's file. */
    public static final String SOURCE = "source";

    private static final String STAMP = "stamp";

    private LocalImages() {}

    /** Opens a {@code vmlinuz}, {@code vmlinux}, {@code .deb} or {@code .rpm}. */
    public static KernelImage open(Path file, KernelImage.Use use, KernelOptions options) {
        String source;
        String stamp;
        try {
            source = file.toRealPath().toString();
            stamp = stamp(file);
        } catch (IOException e) {
            throw TextFiles.problem(file, e);
        }
        String key = Integer.toHexString(source.hashCode()) + "-"
                + Integer.toHexString(
                        new StringBuilder(source).reverse().toString().hashCode());
        Entry entry = Store.writable(options.cache(), SHELF)
                .obtain(
                        key,
                        old -> old.note(SOURCE).equals(source)
                                && old.note(STAMP).equals(stamp)
                                && use.accepts(old),
                        folder -> {
                            options.progress().accept("unpacking " + file);
                            Map<String, String> notes = unpack(file, folder);
                            notes.put(SOURCE, source);
                            notes.put(STAMP, stamp);
                            return notes;
                        });
        return new KernelImage(entry, file, options);
    }

    /**
     * Returns where the modules of an image may be: for a package, in it and in the packages of modules beside it; for
     * an installed image, in its folder of {@code lib/modules}.
     */
    static List<Path> modulePlaces(Path image, String release) {
        Path folder = Objects.requireNonNull(image.toAbsolutePath().getParent());
        try {
            if (Packages.isPackage(image)) {
                return Stream.concat(
                                Stream.of(image.toAbsolutePath()),
                                Folders.list(folder).stream()
                                        .filter(file -> isPackageOfModules(
                                                file.getFileName().toString(), release))
                                        .sorted())
                        .distinct()
                        .toList();
            }
        } catch (IOException e) {
            throw TextFiles.problem(image, e);
        }
        String name = release.replace('/', '_');
        return Stream.of("../lib/modules/" + name, "../usr/lib/modules/" + name, "../../modules/" + name)
                .map(folder::resolve)
                .filter(Files::isDirectory)
                .limit(1)
                .toList();
    }

    private static boolean isPackageOfModules(String name, String release) {
        return name.contains("-modules-") && name.contains(release) && (name.endsWith(".deb") || name.endsWith(".rpm"));
    }

    /** A folder of modules changes when {@code depmod} writes into it. */
    static String stamp(Path image, List<Path> places) {
        try {
            StringBuilder stamps = new StringBuilder(stamp(image));
            for (Path place : places) {
                stamps.append(", ").append(stamp(place));
            }
            return stamps.toString();
        } catch (IOException e) {
            throw TextFiles.problem(image, e);
        }
    }

    /** Hashing the contents would take longer than checking a small object. The change time cannot be forged. */
    private static String stamp(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        FileTime changed = unix ? (FileTime) Files.getAttribute(file, "unix:ctime") : attributes.lastModifiedTime();
        return attributes.size() + " " + changed.to(TimeUnit.NANOSECONDS) + " " + attributes.fileKey();
    }

    private static Map<String, String> unpack(Path file, Path folder) throws IOException {
        try {
            return Unpacker.unpack(List.of(file), folder);
        } catch (BadInputException e) {
            throw e.in(file);
        }
    }
}
