package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.bridge.internal.LoadableModules;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.cache.Entry;
import dev.bpftwin.kernels.internal.cache.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A kernel's modules, which are unpacked into the cache when they are first asked about. */
public final class CachedModules implements LoadableModules {
    /** The cache's shelf for them. An entry has the key of its image's. */
    public static final String SHELF = "modules";

    private static final String STAMP = "stamp";

    private final KernelFacts kernel;
    private final String key;
    private final Supplier<Source> source;
    private final KernelOptions options;
    private final Lazy<Contents> contents = new Lazy<>(this::read);
    private final Map<String, Optional<Btf>> types = new ConcurrentHashMap<>();

    /**
     * Where modules come from.
     *
     * @param places packages and folders
     * @param stamp changes when they do
     */
    record Source(List<Path> places, String stamp) {}

    private record Module(String name, List<String> dependencies, List<String> softDependencies) {}

    private record Contents(List<Module> numbered, Map<String, Module> named, ModuleIndex index, String problem) {}

    CachedModules(KernelFacts kernel, String key, Supplier<Source> source, KernelOptions options) {
        this.kernel = kernel;
        this.key = key;
        this.source = source;
        this.options = options;
    }

    /** Returns why there are no modules after all, or the empty string. */
    String problem() {
        return contents.get().problem;
    }

    private Contents read() {
        try {
            Path folder =
                    entry(Set.of(ModuleUnpacker.INDEX, ModuleUnpacker.LIST)).folder();
            List<Module> numbered = new ArrayList<>();
            Map<String, Module> named = new HashMap<>();
            for (String line : Files.readAllLines(folder.resolve(ModuleUnpacker.LIST))) {
                String[] fields = line.split("\t", -1);
                Module module = new Module(fields[0], words(fields[1]), words(fields[2]));
                numbered.add(module);
                named.put(module.name, module);
            }
            return new Contents(
                    numbered, named, new ModuleIndex(KernelImage.map(folder.resolve(ModuleUnpacker.INDEX))), "");
        } catch (IOException | BadInputException | KernelUnavailableException e) {
            String problem = "the kernel's modules cannot be read: " + e.getMessage();
            options.progress().accept("warning: " + problem);
            return new Contents(List.of(), Map.of(), new ModuleIndex(ByteBuffer.allocate(0)), problem);
        }
    }

    private static List<String> words(String field) {
        return field.isEmpty() ? List.of() : List.of(field.split(" ", -1));
    }

    /** Checks only the files that are about to be read, as all of them would take longer than most runs. */
    private Entry entry(Set<String> files) {
        Source from = source.get();
        Predicate<Entry> usable = entry -> entry.note(STAMP).equals(from.stamp) && entry.isIntact(files::contains);
        return new Store(options.cache(), SHELF)
                .find(key)
                .filter(usable)
                .orElseGet(() -> Store.writable(options.cache(), SHELF).obtain(key, usable, folder -> {
                    options.progress().accept("unpacking the modules of " + kernel.release());
                    ModuleUnpacker.unpack(from.places, kernel, folder);
                    return Map.of(STAMP, from.stamp);
                }));
    }

    @Override
    public Set<String> names() {
        return Collections.unmodifiableSet(contents.get().named.keySet());
    }

    @Override
    public List<String> withType(String name, BtfKind kind) {
        return with(kind.name(), name);
    }

    @Override
    public List<String> withSymbol(String name) {
        return with(ModuleIndex.SYMBOL, name);
    }

    private List<String> with(String kind, String name) {
        Contents all = contents.get();
        return all.index
                .modules(kind, name)
                .mapToObj(number -> all.numbered.get(number).name)
                .sorted(Comparator.<String>comparingInt(
                                module -> withDependencies(List.of(module)).size())
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    @Override
    public List<String> withDependencies(Collection<String> modules) {
        List<String> order = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        // Not by recursion, since a package may chain any number of modules.
        Deque<String> pending = new ArrayDeque<>(modules);
        Set<String> placed = new HashSet<>();
        while (!pending.isEmpty()) {
            Module module = contents.get().named.get(pending.peek());
            if (module != null && seen.add(module.name)) {
                module.dependencies.stream()
                        .filter(name -> !seen.contains(name))
                        .forEach(pending::push);
            } else {
                String name = pending.pop();
                if (module != null && placed.add(name)) {
                    order.add(name);
                }
            }
        }
        return order;
    }

    @Override
    public List<String> softDependencies(String module) {
        Module known = contents.get().named.get(module);
        return known == null
                ? List.of()
                : known.softDependencies.stream()
                        .flatMap(alias -> with(ModuleIndex.ALIAS, alias).stream())
                        .toList();
    }

    @Override
    public Optional<Btf> types(String module) {
        return names().contains(module)
                ? types.computeIfAbsent(module, name -> kernel.btf().flatMap(new ModuleFile(contents(name))::types))
                : Optional.empty();
    }

    @Override
    public byte[] contents(String module) {
        String file = module + ModuleUnpacker.SUFFIX;
        try {
            return ModuleFile.unpack(entry(Set.of(file)).folder().resolve(file));
        } catch (IOException e) {
            throw new KernelUnavailableException("cannot read module " + module + "; was it removed while in use?", e);
        }
    }
}
