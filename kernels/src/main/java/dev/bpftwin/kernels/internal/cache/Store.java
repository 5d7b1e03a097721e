package dev.bpftwin.kernels.internal.cache;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * One shelf of the cache. An entry is made in a scratch folder, under a lock that other threads and processes respect,
 * and then renamed into place. Readers take no lock.
 */
public final class Store {
    /** The version of the cache's layout. Another layout gets another folder, so releases can share a cache. */
    private static final String FORMAT = "v2";
    /** File locks are held by a whole JVM, so its threads need locks of their own. */
    private static final Map<Path, Object> MONITORS = new ConcurrentHashMap<>();

    private static final Lazy<Path> TEMPORARY = new Lazy<>(Store::temporaryCache);

    private final Path cache;
    private final Path shelf;

    /** Fills a folder, and returns notes for its manifest. */
    @FunctionalInterface
    public interface Maker {
        Map<String, String> make(Path folder) throws IOException;
    }

    private interface Locked<T> {
        T run() throws IOException;
    }

    /** Names a shelf, which need not exist yet. */
    public Store(Path cache, String name) {
        this.cache = cache;
        shelf = cache.toAbsolutePath().normalize().resolve(FORMAT).resolve(name);
    }

    /** Names a shelf for what is cheap to make again: in the cache, or if that is read-only, in a temporary one. */
    public static Store writable(Path cache, String name) {
        Store store = new Store(cache, name);
        return store.isWritable() ? store : new Store(TEMPORARY.get(), name);
    }

    private static Path temporaryCache() {
        try {
            Path folder = Files.createTempDirectory("bpftwin");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    Folders.delete(folder);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }));
            return folder;
        } catch (IOException e) {
            throw new KernelUnavailableException(
                    "neither the cache nor a temporary folder can be written; name one with --cache", e);
        }
    }

    /** Tells whether entries can be made here. */
    public boolean isWritable() {
        try {
            return Files.isWritable(Files.createDirectories(shelf));
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns an entry, unchecked. */
    public Optional<Entry> find(String key) {
        return Entry.read(shelf.resolve(key));
    }

    /** Returns all the entries, unchecked. */
    public List<Entry> entries() {
        return Folders.list(shelf).stream()
                .filter(folder -> !folder.getFileName().toString().startsWith("."))
                .flatMap(folder -> Entry.read(folder).stream())
                .toList();
    }

    /** Returns an entry, first making it if there is none that is {@code usable}. */
    public Entry obtain(String key, Predicate<Entry> usable, Maker maker) {
        Optional<Entry> ready = find(key).filter(usable);
        if (ready.isPresent()) {
            return ready.get();
        }
        return locked(key, () -> {
            Optional<Entry> madeMeanwhile = find(key).filter(usable);
            return madeMeanwhile.isPresent() ? madeMeanwhile.get() : make(key, maker);
        });
    }

    private Entry make(String key, Maker maker) throws IOException {
        Path scratch = shelf.resolve("." + key + ".part");
        Folders.delete(scratch);
        try {
            Files.createDirectory(scratch);
            Entry.writeManifest(scratch, maker.make(scratch));
            discard(key);
            Files.move(scratch, shelf.resolve(key), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Folders.delete(scratch);
        }
        return find(key).orElseThrow(() -> new IOException(key + " vanished as it was made"));
    }

    /** Removes an entry, and what an interrupted maker of it left. */
    public void remove(String key) {
        locked(key, () -> {
            discard(key);
            Folders.delete(shelf.resolve("." + key + ".part"));
            return key;
        });
    }

    /** Removes every entry, finished or not. */
    public void clear() {
        for (Path path : Folders.list(shelf)) {
            String name = path.getFileName().toString();
            if (name.startsWith(".") && name.endsWith(".lock")) {
                remove(name.substring(1, name.length() - ".lock".length()));
            }
        }
        entries().forEach(entry -> remove(entry.key()));
    }

    private void discard(String key) throws IOException {
        Path rubbish = shelf.resolve("." + key + ".old");
        Folders.delete(rubbish);
        if (Files.exists(shelf.resolve(key))) {
            Files.move(shelf.resolve(key), rubbish, StandardCopyOption.ATOMIC_MOVE);
            Folders.delete(rubbish);
        }
    }

    private <T> T locked(String key, Locked<T> work) {
        Path lock = shelf.resolve("." + key + ".lock");
        try {
            Path realLock = Files.createDirectories(shelf).toRealPath().resolve(lock.getFileName());
            synchronized (MONITORS.computeIfAbsent(realLock, unused -> new Object())) {
                try (FileChannel channel =
                        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    channel.lock();
                    return work.run();
                }
            }
        } catch (IOException e) {
            throw new KernelUnavailableException(
                    "cannot write to the cache in " + cache + " (" + e + "); name another with --cache or "
                            + "BPFTWIN_CACHE",
                    e);
        }
    }
}
