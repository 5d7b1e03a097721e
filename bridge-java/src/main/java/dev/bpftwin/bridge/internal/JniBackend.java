package dev.bpftwin.bridge.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** System calls through the shim in {@code native/jni}. */
final class JniBackend implements Backend {
    /** Where the shim keeps the name of this class, which shading changes and so is written in when it is unpacked. */
    private static final String NAME_SLOT = "<the name of the class goes here>";

    private static final int NAME_SLOT_BYTES = 1024;
    private static final Lazy<JniBackend> LOADED = new Lazy<>(JniBackend::unpack);

    private JniBackend() {}

    static Backend load() {
        return LOADED.get();
    }

    private static JniBackend unpack() {
        byte[] library = library();
        String chosen = System.getProperty("bpftwin.tmpdir", "");
        List<String> failures = new ArrayList<>();
        for (String folder :
                chosen.isEmpty() ? List.of(System.getProperty("java.io.tmpdir"), "/dev/shm") : List.of(chosen)) {
            try {
                loadFrom(Path.of(folder), library);
                return new JniBackend();
            } catch (IOException | UnsatisfiedLinkError e) {
                failures.add(e.toString());
            }
        }
        throw new IllegalStateException("cannot unpack and load its library (" + String.join("; ", failures)
                + "): name a writable folder that is not mounted noexec in -Dbpftwin.tmpdir");
    }

    @SuppressWarnings("restricted")
    private static void loadFrom(Path folder, byte[] library) throws IOException {
        // A new private file each time: no other user can swap it, and each class loader gets its own copy.
        Path file = Files.createTempFile(folder, "bpftwin", ".so").toAbsolutePath();
        try {
            System.load(Files.write(file, library).toString());
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private static byte[] library() {
        String resource = "jni-" + HostFiles.architecture() + ".so";
        try (InputStream in = JniBackend.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IllegalStateException("this jar lacks " + resource + ": build it with a C compiler for that");
            }
            byte[] library = in.readAllBytes();
            byte[] name = (JniBackend.class.getName().replace('.', '/') + '\0').getBytes(StandardCharsets.UTF_8);
            int slot = new String(library, StandardCharsets.ISO_8859_1).indexOf(NAME_SLOT);
            if (slot < 0 || name.length > NAME_SLOT_BYTES) {
                throw new IllegalStateException(resource + " is damaged");
            }
            System.arraycopy(name, 0, library, slot, name.length);
            return library;
        } catch (IOException e) {
            throw new IllegalStateException("cannot read " + resource + ": " + e.getMessage(), e);
        }
    }

    @Override
    public native long syscall(long number, long a, long b, long c, long d, long e, long f);

    @Override
    public native ByteBuffer view(long address, int size);
}
