package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The modules of a twin: those that a running machine had loaded, or as a catalog, those that a VM can load. */
final class StoredModules implements ModuleCatalog {
    private static final String LIST = "modules";
    private static final String TYPES = "btf/";
    private static final String LOADED = "loaded";
    private static final String LOADABLE = "loads ";

    private final Map<String, byte[]> parts;
    private final Optional<Btf> base;
    private final List<String> loaded = new ArrayList<>();
    /** For each module of the catalog, its dependencies in order, and then itself. */
    private final Map<String, List<String>> loads = new TreeMap<>();

    private final Map<String, Optional<Btf>> types = new ConcurrentHashMap<>();

    StoredModules(Map<String, byte[]> parts, Optional<Btf> base) {
        this.parts = parts;
        this.base = base;
        TwinFile.fields(parts, LIST).all().forEach((name, state) -> {
            if (state.startsWith(LOADABLE)) {
                loads.put(name, List.of(state.substring(LOADABLE.length()).split(" ", -1)));
            } else {
                loaded.add(name);
            }
        });
    }

    static void store(KernelFacts kernel, Map<String, byte[]> parts) {
        Fields list = new Fields();
        // Not in the order of loading, which differs from boot to boot.
        kernel.modules().stream().sorted(Comparator.comparing(ModuleBtf::name)).forEach(module -> {
            list.put(module.name(), LOADED);
            parts.put(TYPES + module.name(), module.btf().bytes());
        });
        kernel.moduleCatalog().ifPresent(catalog -> {
            for (String name : new TreeSet<>(catalog.names())) {
                list.put(name, LOADABLE + String.join(" ", catalog.withDependencies(List.of(name))));
                catalog.types(name).ifPresent(btf -> parts.put(TYPES + name, btf.bytes()));
            }
        });
        parts.put(LIST, list.bytes());
    }

    List<ModuleBtf> loaded() {
        List<ModuleBtf> modules = new ArrayList<>();
        for (String name : loaded) {
            types(name).ifPresent(btf -> modules.add(ModuleBtf.forModel(name, modules.size(), btf)));
        }
        return List.copyOf(modules);
    }

    @Override
    public Set<String> names() {
        return Collections.unmodifiableSet(loads.keySet());
    }

    @Override
    public List<String> withType(String name, BtfKind kind) {
        return with(btf -> defines(btf, name, kind));
    }

    /** A module's types name its functions, which are the symbols that programs use. */
    @Override
    public List<String> withSymbol(String name) {
        return with(btf -> defines(btf, name, BtfKind.FUNC) || defines(btf, name, BtfKind.VAR));
    }

    private static boolean defines(Btf btf, String name, BtfKind kind) {
        return btf.idsNamed(name).stream().anyMatch(id -> id >= btf.firstId() && btf.kind(id) == kind);
    }

    private List<String> with(Predicate<Btf> wanted) {
        return loads.entrySet().stream()
                .filter(module -> types(module.getKey()).filter(wanted).isPresent())
                .sorted(Comparator.comparingInt(module -> module.getValue().size()))
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public List<String> withDependencies(Collection<String> modules) {
        return modules.stream()
                .flatMap(module -> loads.getOrDefault(module, List.of()).stream())
                .distinct()
                .toList();
    }

    @Override
    public Optional<Btf> types(String module) {
        return types.computeIfAbsent(module, name -> {
            byte[] part = parts.get(TYPES + name);
            try {
                return part == null ? Optional.empty() : base.map(kernel -> Btf.parseSplit(part, kernel));
            } catch (BadInputException e) {
                throw new BadInputException(
                        "the twin's types of module " + name + " are damaged: " + e.getMessage(), e);
            }
        });
    }
}
