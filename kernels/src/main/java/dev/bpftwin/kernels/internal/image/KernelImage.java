package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An unpacked kernel in the cache. Its facts are those of a VM that runs it: one CPU, and no module loaded. */
public final class KernelImage implements KernelFacts {
    /** The file of a download that holds its modules. The releases that loaded none did not keep it. */
    public static final String PACKAGE = "package";

    public static final String VERSION = "version";
    /** The note with the name that a download was listed under. Older entries lack it, and are Debian's. */
    public static final String NAME = "name";

    static final String BOOT = "kernel";
    static final String BTF = "btf";
    static final String CONFIG = "config";
    static final String SYMBOLS = "symbols";
    static final String RELEASE = "release";
    static final String UNBOOTABLE = "unbootable";

    private final Entry entry;
    private final @Nullable Path source;
    private final KernelOptions options;
    private final Lazy<Optional<CachedModules>> modules = new Lazy<>(this::findModules);
    private final Lazy<Optional<KernelConfig>> config = new Lazy<>(this::readConfig);
    private final Lazy<Optional<Btf>> btf = new Lazy<>(() -> read(BTF).map(Btf::parse));
    private final Lazy<Optional<KernelSymbols>> symbols =
            new Lazy<>(() -> map(SYMBOLS).map(SortedSymbols::new));

    /** What an image is needed for, which decides the files that must be intact. */
    public enum Use {
        MODEL,
        BOOT;

        /** Tells whether an entry is fit for this use. */
        public boolean accepts(Entry entry) {
            return entry.isIntact(file -> !isPackage(file) && (this == BOOT || !file.equals(KernelImage.BOOT)));
        }
    }

    /** Wraps what {@link Unpacker} made, of a user's file or (with no {@code source}) of a download. */
    public KernelImage(Entry entry, @Nullable Path source, KernelOptions options) {
        this.options = options;
        this.entry = entry;
        this.source = source;
    }

    /** Returns the file to give to QEMU. */
    public Path bootFile() {
        Optional<Path> file = entry.file(BOOT).or(() -> Optional.ofNullable(source));
        if (file.isEmpty() || !entry.note(UNBOOTABLE).isEmpty()) {
            throw new BadInputException((source == null ? release() : source)
                    + ": QEMU cannot start a vmlinux that was built without CONFIG_PVH; give its vmlinuz or bzImage");
        }
        return file.get().toAbsolutePath();
    }

    @Override
    public String release() {
        return entry.note(RELEASE);
    }

    @Override
    public KernelVersion version() {
        return KernelVersion.parse(entry.note(VERSION));
    }

    @Override
    public Optional<KernelConfig> config() {
        return config.get();
    }

    @Override
    public Optional<Btf> btf() {
        return btf.get();
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return symbols.get();
    }

    @Override
    public Optional<ModuleCatalog> moduleCatalog() {
        return modules.get().map(catalog -> catalog);
    }

    @Override
    public String whyNotLoaded(String module) {
        Optional<CachedModules> catalog = modules.get();
        String problem = catalog.map(CachedModules::problem).orElse("");
        if (catalog.isPresent() && catalog.get().names().contains(module)) {
            return KernelFacts.super.whyNotLoaded(module);
        }
        return "is not at hand; " + (problem.isEmpty() ? "" : problem + "; ")
                + (source == null
                        ? "run `bpftwin kernels pull "
                                + (entry.note(NAME).isEmpty() ? "debian/" + entry.key() : entry.note(NAME)) + "`"
                        : "give the kernel's package, with any package of modules beside it, or a name such as debian/"
                                + version().series());
    }

    private Optional<CachedModules> findModules() {
        List<Path> places = source == null ? packages() : LocalImages.modulePlaces(source, release());
        if (places.isEmpty()) {
            return Optional.empty();
        }
        Lazy<CachedModules.Source> from = new Lazy<>(() -> new CachedModules.Source(
                places, source == null ? entry.note("sha256") : LocalImages.stamp(source, places)));
        return Optional.of(new CachedModules(this, entry.key(), from, options));
    }

    private List<Path> packages() {
        return IntStream.iterate(0, number -> number + 1)
                .mapToObj(number -> entry.file(packageFile(number)))
                .takeWhile(Optional::isPresent)
                .flatMap(Optional::stream)
                .toList();
    }

    /** Returns the name of the first or a further {@link #PACKAGE}. */
    public static String packageFile(int number) {
        return number == 0 ? PACKAGE : PACKAGE + "." + number;
    }

    public static boolean isPackage(String file) {
        return file.startsWith(PACKAGE);
    }

    private Optional<KernelConfig> readConfig() {
        return read(CONFIG).map(TextFiles::decode).or(this::configBeside).map(KernelConfig::parse);
    }

    private Optional<String> configBeside() {
        if (source != null) {
            for (String name : List.of("config-" + release().replace('/', '_'), "config", ".config")) {
                Path file = source.resolveSibling(name);
                if (Files.isRegularFile(file)) {
                    return Optional.of(TextFiles.read(file));
                }
            }
        }
        return Optional.empty();
    }

    private Optional<byte[]> read(String name) {
        return map(name).map(contents -> {
            byte[] bytes = new byte[contents.remaining()];
            contents.get(bytes);
            return bytes;
        });
    }

    private Optional<ByteBuffer> map(String name) {
        return entry.file(name).map(KernelImage::map);
    }

    /** An entry's files never change, so mapping them is safe. */
    static ByteBuffer map(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
        } catch (IOException e) {
            throw new KernelUnavailableException("cannot read " + file + "; was it removed while in use?", e);
        }
    }
}
