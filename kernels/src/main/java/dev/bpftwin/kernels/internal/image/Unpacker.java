package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.bridge.internal.Banner;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;

/** Fills a cache entry's folder with the files that {@link KernelImage} reads. */
public final class Unpacker {
    static final long MAX_IMAGE_BYTES = 2L << 30;
    static final int MAX_CONFIG_BYTES = 16 << 20;
    private static final int SECTOR_BYTES = 512;
    private static final int SETUP_SECTORS = 0x1f1;
    private static final int BOOT_MAGIC = 0x202;
    private static final int PAYLOAD_OFFSET = 0x248;
    private static final int PAYLOAD_LENGTH = 0x24c;
    private static final int HEAD_BYTES = 0x250;
    private static final String ELF = "\177ELF";
    private static final String PLACE = "(?:.*/)?(?:boot|lib/modules/[^/]+)/";
    private static final Pattern IMAGE = Pattern.compile(PLACE + "vmlinu[xz](?:-\\d[^/]*|\\.unsigned)?(?<!\\.sig)");
    private static final Pattern CONFIG = Pattern.compile(PLACE + "config(?:-\\d[^/]*)?");

    private final Path folder;
    private final Map<String, String> notes = new HashMap<>();

    interface Reading {
        void run() throws IOException;
    }

    private Unpacker(Path folder) {
        this.folder = folder;
    }

    /**
     * Unpacks an image, or the packages that hold an image and its config, and returns the entry's notes.
     *
     * @throws BadInputException if they hold no usable kernel
     * @throws IOException if the folder cannot be written
     */
    public static Map<String, String> unpack(List<Path> sources, Path folder) throws IOException {
        Unpacker unpacker = new Unpacker(folder);
        blamingInput(() -> unpacker.unpack(sources));
        return unpacker.notes;
    }

    /** Takes any failure for the input's fault, but for one to write, which is unchecked. */
    static void blamingInput(Reading reading) throws IOException {
        try {
            reading.run();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (EOFException e) {
            throw new BadInputException("it is cut short", e);
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
            throw new BadInputException("cannot unpack it: " + e.getMessage(), e);
        }
    }

    private void unpack(List<Path> sources) throws IOException {
        Path packaged = folder.resolve("packaged");
        Path image = packaged;
        for (Path source : sources) {
            if (Packages.isPackage(source)) {
                Packages.read(source, (path, contents) -> take(path, contents, packaged));
            } else {
                image = source;
            }
        }
        if (!Files.exists(image)) {
            throw new BadInputException("the package holds no kernel image; look for one named like "
                    + "linux-image-RELEASE-unsigned, linux-binary-RELEASE or kernel-core");
        }
        Path unpacked = folder.resolve("unpacked");
        Path elf = toElf(image, unpacked);
        boolean direct = extract(elf);
        // An unpacked kernel boots faster. A file of the user's own is booted where it is.
        Path boot = direct ? elf : image;
        if (!direct && !has(head(image), BOOT_MAGIC, "HdrS")) {
            notes.put(KernelImage.UNBOOTABLE, "true");
        } else if (boot.equals(packaged) || boot.equals(unpacked)) {
            Files.move(boot, folder.resolve(KernelImage.BOOT));
        }
        Files.deleteIfExists(packaged);
        Files.deleteIfExists(unpacked);
    }

    /** Keeps the first image and the first config. Stopping at that saves unpacking the modules, which are most. */
    private boolean take(String path, InputStream contents, Path image) throws IOException {
        Path config = folder.resolve(KernelImage.CONFIG);
        if (IMAGE.matcher(path).matches() && !Files.exists(image)) {
            Limited.copy(contents, image, MAX_IMAGE_BYTES);
        } else if (CONFIG.matcher(path).matches() && !Files.exists(config)) {
            Limited.copy(contents, config, MAX_CONFIG_BYTES);
        }
        return !Files.exists(image) || !Files.exists(config);
    }

    private static Path toElf(Path image, Path unpacked) throws IOException {
        byte[] head = head(image);
        if (has(head, 0, ELF)) {
            return image;
        }
        boolean bootable = head.length == HEAD_BYTES && has(head, BOOT_MAGIC, "HdrS");
        if (!bootable && Compression.of(head).isEmpty()) {
            throw new BadInputException("not an x86-64 vmlinuz or vmlinux, nor a .deb or an .rpm");
        }
        try (InputStream in = Files.newInputStream(image);
                InputStream contents = Compression.unpacked(bootable ? payload(in, head) : in)) {
            byte[] magic = contents.readNBytes(ELF.length());
            if (!has(magic, 0, ELF)) {
                throw new BadInputException("not an x86-64 kernel: what it unpacks to is not an ELF file");
            }
            Limited.copy(new SequenceInputStream(new ByteArrayInputStream(magic), contents), unpacked, MAX_IMAGE_BYTES);
        }
        return unpacked;
    }

    /** Finds the packed kernel by the x86 boot protocol's header. */
    private static InputStream payload(InputStream in, byte[] head) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        int sectors = head[SETUP_SECTORS] == 0 ? 4 : Byte.toUnsignedInt(head[SETUP_SECTORS]);
        in.skipNBytes(((sectors + 1L) * SECTOR_BYTES) + Integer.toUnsignedLong(header.getInt(PAYLOAD_OFFSET)));
        InputStream payload = new BufferedInputStream(in);
        payload.mark(2);
        boolean gzip = Compression.of(payload.readNBytes(2)).isPresent();
        payload.reset();
        // The unpacked size ends the payload; only for gzip is that part of the format.
        long length = Integer.toUnsignedLong(header.getInt(PAYLOAD_LENGTH)) - (gzip ? 0 : Integer.BYTES);
        return BoundedInputStream.builder()
                .setInputStream(payload)
                .setMaxCount(Math.max(0, length))
                .get();
    }

    /** Saves the facts, and tells whether QEMU can start the ELF file itself. */
    private boolean extract(Path elf) throws IOException {
        try (Vmlinux kernel = Vmlinux.open(elf)) {
            Banner banner = kernel.banner();
            notes.put(KernelImage.RELEASE, banner.release());
            notes.put(KernelImage.VERSION, banner.version().toString());
            Optional<byte[]> btf = kernel.btf();
            btf.ifPresent(Btf::parse);
            save(KernelImage.BTF, btf);
            save(KernelImage.CONFIG, kernel.config());
            save(KernelImage.SYMBOLS, kernel.symbols().map(SortedSymbols::encode));
            return kernel.hasPvhEntry();
        }
    }

    private void save(String name, Optional<byte[]> contents) {
        try {
            if (contents.isPresent()) {
                Files.write(folder.resolve(name), contents.get());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(HEAD_BYTES);
        }
    }

    private static boolean has(byte[] head, int at, String magic) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(magic, at);
    }
}
