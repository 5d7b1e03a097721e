package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds a BTF blob's own types by their names, whatever flavour these have. It is thread-safe. */
public final class TypeIndex {
    private final Btf btf;
    private final Map<String, Set<String>> flavours = new HashMap<>();
    private final Map<String, List<Integer>> found = new ConcurrentHashMap<>();

    public TypeIndex(Btf btf) {
        this.btf = btf;
        for (String name : btf.stringsWithTripleUnderscore()) {
            flavours.computeIfAbsent(Flavours.strip(name), plain -> new HashSet<>())
                    .add(name);
        }
    }

    /** Returns the types that may be this blob's version of an object's type. */
    public List<TypeRef> candidates(BtfType local) {
        return found.computeIfAbsent(Flavours.strip(local.name()), this::idsNamed).stream()
                .filter(id -> TypeRelations.sameKind(local.kind(), btf.kind(id)))
                .map(id -> new TypeRef(btf, id))
                .toList();
    }

    private List<Integer> idsNamed(String plain) {
        return Stream.concat(Stream.of(plain), flavours.getOrDefault(plain, Set.of()).stream())
                .flatMap(name -> btf.idsNamed(name).stream())
                .filter(id -> id >= btf.firstId())
                .distinct()
                .sorted()
                .toList();
    }
}
