package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleScope;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.relocate.TypeIndex;
import dev.bpftwin.loader.internal.relocate.TypeRef;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the loader has learnt of one kernel, which all objects share, and the modules that one object sees it with. It
 * is thread-safe.
 */
public final class KernelContext {
    private static final int SMALLEST_PAGE = 4096;

    private final @Nullable KernelContext shared;
    private final ModuleScope scope;
    private final Absences absences;
    private final Memo<Feature, Boolean> features;
    private final Indexes indexes;
    private final Map<Btf, TypeIndex> moduleIndexes = new ConcurrentHashMap<>();

    /** A type of the kernel or of one of its modules. */
    record KernelType(Btf btf, int id, @Nullable ModuleBtf module) {
        @Nullable
        Descriptor moduleDescriptor() {
            return module == null ? null : module.descriptor();
        }
    }

    public KernelContext(Kernel kernel) {
        this(null, ModuleScope.of(kernel), Set.of());
    }

    private KernelContext(@Nullable KernelContext shared, ModuleScope scope, Set<String> needed) {
        this.shared = shared;
        this.scope = scope;
        features = shared == null ? new Memo<>() : shared.features;
        indexes = shared == null ? new Indexes() : shared.indexes;
        absences = new Absences(scope.facts(), needed);
    }

    /** Returns this kernel with the modules that an object needs, if it can load any, until {@link #release}. */
    KernelContext forObject(ObjectModel model, LoadOptions options) {
        if (shared != null) {
            return shared.forObject(model, options);
        }
        return facts().moduleCatalog()
                .map(catalog -> ModuleNeeds.of(this, catalog, model, options))
                .map(needed -> new KernelContext(this, kernel().withModules(needed), needed))
                .orElse(this);
    }

    void release() {
        scope.close();
    }

    Kernel kernel() {
        return scope.kernel();
    }

    KernelFacts facts() {
        return scope.facts();
    }

    Absences absences() {
        return absences;
    }

    boolean has(Feature feature) {
        return features.get(feature, () -> new Probes(kernel(), order()).run(feature));
    }

    ByteOrder order() {
        return Set.of("s390x", "ppc64").contains(facts().architecture())
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN;
    }

    int pageSize() {
        if (facts().architecture().equals("x86_64")) {
            return SMALLEST_PAGE;
        }
        KernelConfig config = facts().config().orElse(KernelConfig.parse(""));
        for (int kib : List.of(16, 64)) {
            if (config.isBuiltIn("CONFIG_PAGE_SIZE_" + kib + "KB")
                    || config.isBuiltIn("CONFIG_ARM64_" + kib + "K_PAGES")) {
                return kib * 1024;
            }
        }
        return SMALLEST_PAGE;
    }

    /** Returns the kernel's types, which are needed for {@code purpose}. */
    Btf types(String purpose) {
        return facts().btf()
                .orElseThrow(() -> facts().missingBtfAdvice()
                        .map(advice -> Failure.undecided(
                                Stage.RELOCATION, "the kernel's types are needed for " + purpose + ": " + advice))
                        .orElseGet(() -> new Failure(
                                Stage.RELOCATION,
                                Errno.ESRCH,
                                "this kernel has no BTF (CONFIG_DEBUG_INFO_BTF), which is needed for " + purpose)));
    }

    /** Returns what a program cannot do without. */
    KernelType require(KernelName wanted) {
        return find(wanted).orElseThrow(() -> absences.of(wanted));
    }

    /** Looks in the kernel and then in each module, or only in the named one. */
    Optional<KernelType> find(KernelName wanted) {
        String name = wanted.typeName();
        BtfKind kind = wanted.role().kind;
        String moduleName = wanted.module();
        Btf btf = types(name);
        OptionalInt own = moduleName == null || moduleName.equals(KernelName.KERNEL_ITSELF)
                ? btf.find(name, kind)
                : OptionalInt.empty();
        if (own.isPresent()) {
            return Optional.of(new KernelType(btf, own.getAsInt(), null));
        }
        for (ModuleBtf module : facts().modules()) {
            if (moduleName == null || moduleName.equals(module.name())) {
                for (int id : module.btf().idsNamed(name)) {
                    if (id >= module.btf().firstId() && module.btf().kind(id) == kind) {
                        return Optional.of(new KernelType(module.btf(), id, module));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the CO-RE candidates for a type: a custom file's, or else the kernel's, or else its modules'. */
    List<TypeRef> candidates(BtfType local, @Nullable Btf custom) {
        if (custom != null) {
            return indexes.ofCustom(custom).candidates(local);
        }
        List<TypeRef> own =
                indexes.of(types("a CO-RE access to " + local.name())).candidates(local);
        if (!own.isEmpty()) {
            return own;
        }
        List<TypeRef> ofModules = facts().modules().stream()
                .flatMap(module ->
                        moduleIndexes.computeIfAbsent(module.btf(), TypeIndex::new).candidates(local).stream())
                .toList();
        if (ofModules.isEmpty()) {
            absences.requireLoaded("type " + local.name(), catalog -> ModuleNeeds.holders(catalog, local));
        }
        return ofModules;
    }

    private static final class Indexes {
        private final Map<Btf, TypeIndex> all = new HashMap<>();
        // Only the latest is kept, so that a loader does not hold on to every file that it was ever given.
        private @Nullable Btf custom;

        synchronized TypeIndex ofCustom(Btf types) {
            if (!types.equals(custom)) {
                all.remove(custom);
                custom = types;
            }
            return of(types);
        }

        synchronized TypeIndex of(Btf types) {
            return all.computeIfAbsent(types, TypeIndex::new);
        }
    }
}
