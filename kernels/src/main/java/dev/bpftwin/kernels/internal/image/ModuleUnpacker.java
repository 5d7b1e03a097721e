package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Fills a cache entry's folder with a kernel's modules, packed as they were shipped, and with their index. */
final class ModuleUnpacker {
    static final String INDEX = "index";
    /** A line for each module: its name, its dependencies and its soft ones, with tabs between the three. */
    static final String LIST = "list";

    static final String SUFFIX = ".ko";

    private static final Pattern FILE = Pattern.compile("(?:.*/)?([\\w-]{1,64})\\.ko(?:\\.(?:xz|zst|gz))?");

    private final Path folder;
    private final KernelFacts kernel;
    private final LongStream.Builder words = LongStream.builder();
    private final List<String> lines = new ArrayList<>();

    private interface Saver {
        void save(Path to) throws IOException;
    }

    private ModuleUnpacker(Path folder, KernelFacts kernel) {
        this.folder = folder;
        this.kernel = kernel;
    }

    /**
     * Takes the modules of one kernel from packages and folders.
     *
     * @throws BadInputException if a source cannot be read
     * @throws IOException if the folder cannot be written
     */
    static void unpack(List<Path> sources, KernelFacts kernel, Path folder) throws IOException {
        ModuleUnpacker unpacker = new ModuleUnpacker(folder, kernel);
        for (Path source : sources) {
            try {
                Unpacker.blamingInput(() -> unpacker.read(source));
            } catch (BadInputException e) {
                throw e.in(source);
            }
        }
        Files.write(folder.resolve(INDEX), ModuleIndex.encode(unpacker.words.build()));
        Files.write(folder.resolve(LIST), unpacker.lines);
    }

    private void read(Path source) throws IOException {
        if (!Files.isDirectory(source)) {
            Packages.read(source, (path, contents) -> {
                take(path, to -> Limited.copy(contents, to, ModuleFile.MAX_BYTES));
                return true;
            });
            return;
        }
        try (Stream<Path> files = Files.walk(source.toRealPath())) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                take(file.toString(), to -> Files.createSymbolicLink(to, file));
            }
        }
    }

    private void take(String path, Saver saver) throws IOException {
        Matcher parts = FILE.matcher(path);
        if (!parts.matches() || lines.size() == ModuleIndex.MAX_MODULES) {
            return;
        }
        String name = ModuleFile.canonical(parts.group(1));
        Path saved = folder.resolve(name + SUFFIX);
        if (Files.exists(saved)) {
            return;
        }
        saver.save(saved);
        try {
            ModuleFile module = new ModuleFile(ModuleFile.unpack(saved));
            if (module.information("vermagic").indexOf(kernel.release()) == 0) {
                add(name, module);
                return;
            }
        } catch (IOException | BadInputException | IndexOutOfBoundsException e) {
            // One damaged module should not fail the objects that need others. It counts as not at hand.
        }
        Files.delete(saved);
    }

    private void add(String name, ModuleFile module) {
        int number = lines.size();
        LongStream.Builder own = LongStream.builder();
        kernel.btf().flatMap(module::types).ifPresent(btf -> {
            for (int id = btf.firstId(); id < btf.typeCount(); id++) {
                String type = btf.type(id).name();
                if (!type.isEmpty()) {
                    own.add(ModuleIndex.word(btf.kind(id).name(), type, number));
                }
            }
        });
        boolean withData = kernel.config()
                .map(config -> config.isBuiltIn("CONFIG_KALLSYMS_ALL"))
                .orElse(true);
        for (String symbol : module.symbols(withData)) {
            own.add(ModuleIndex.word(ModuleIndex.SYMBOL, symbol, number));
        }
        own.add(ModuleIndex.word(ModuleIndex.ALIAS, name, number));
        for (String alias : module.information("alias")) {
            own.add(ModuleIndex.word(ModuleIndex.ALIAS, ModuleFile.canonical(alias), number));
        }
        own.build().forEach(words);
        List<String> before = module.information("softdep").stream()
                .takeWhile(word -> !word.equals("post:"))
                .toList();
        lines.add(name + "\t" + names(module.information("depends")) + "\t" + names(before));
    }

    private static String names(List<String> words) {
        return words.stream()
                .map(ModuleFile::canonical)
                .filter(word -> word.matches("\\w+"))
                .collect(Collectors.joining(" "));
    }
}
