package dev.bpftwin.kernels.internal.vm;

import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Store;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveOutputStream;
import org.apache.commons.compress.archivers.cpio.CpioConstants;

/** The stub as files: a program for this machine, and an initramfs for a guest. */
public final class StubFiles {
    private static final String GUEST = "x86_64";
    private static final String FILE = "stub";

    private StubFiles() {}

    /** Returns the stub for this machine. */
    public static Path program(KernelOptions options) {
        return program(HostFiles.architecture(), options);
    }

    /** Returns the stub for a processor. */
    public static Path program(String architecture, KernelOptions options) {
        return cached("program", Stub.bytes(architecture), options);
    }

    /** Returns {@link #initramfs()} as a file. */
    public static Path initramfs(KernelOptions options) {
        return cached("initramfs", initramfs(), options);
    }

    /** Returns an archive with the stub as {@code /init}, and the console that the kernel opens for it. */
    public static byte[] initramfs() {
        byte[] stub = Stub.bytes(GUEST);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (CpioArchiveOutputStream archive = new CpioArchiveOutputStream(bytes)) {
            add(archive, new CpioArchiveEntry("dev"), CpioConstants.C_ISDIR, new byte[0]);
            CpioArchiveEntry console = new CpioArchiveEntry("dev/console");
            console.setRemoteDeviceMaj(5);
            console.setRemoteDeviceMin(1);
            add(archive, console, CpioConstants.C_ISCHR, new byte[0]);
            add(archive, new CpioArchiveEntry("init"), CpioConstants.C_ISREG, stub);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void add(CpioArchiveOutputStream archive, CpioArchiveEntry entry, int type, byte[] contents)
            throws IOException {
        entry.setMode(type | CpioConstants.C_IRUSR | CpioConstants.C_IWUSR | CpioConstants.C_IXUSR);
        entry.setSize(contents.length);
        // The same bytes each time, and so the same entry in the cache.
        entry.setTime(0);
        archive.putArchiveEntry(entry);
        archive.write(contents);
        archive.closeArchiveEntry();
    }

    private static Path cached(String kind, byte[] contents, KernelOptions options) {
        CRC32 crc = new CRC32();
        crc.update(contents);
        String key = kind + "-" + contents.length + "-" + Long.toHexString(crc.getValue());
        return Store.writable(options.cache(), "stubs")
                .obtain(key, entry -> entry.isIntact(file -> true), folder -> {
                    Path file = Files.write(folder.resolve(FILE), contents);
                    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
                    return Map.of();
                })
                .folder()
                .resolve(FILE);
    }
}
