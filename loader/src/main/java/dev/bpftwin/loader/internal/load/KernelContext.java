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
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.relocate.TypeIndex;
import dev.bpftwin.loader.internal.relocate.TypeRef;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the loader has learnt of one kernel, shared by all objects. It is thread-safe. */
public final class KernelContext {
    private static final int SMALLEST_PAGE = 4096;

    private final Kernel kernel;
    private final Memo<Feature, Boolean> features = new Memo<>();
    private final Map<Btf, TypeIndex> indexes = new HashMap<>();
    // Only the latest is kept, so that a loader does not hold on to every file that it was ever given.
    private @Nullable Btf customTypes;

    /** A type of the kernel or of one of its modules. */
    record KernelType(Btf btf, int id, @Nullable ModuleBtf module) {
        @Nullable
        Descriptor moduleDescriptor() {
            return module == null ? null : module.descriptor();
        }
    }

    public KernelContext(Kernel kernel) {
        this.kernel = kernel;
    }

    Kernel kernel() {
        return kernel;
    }

    KernelFacts facts() {
        return kernel.facts();
    }

    boolean has(Feature feature) {
        return features.get(feature, () -> new Probes(kernel, order()).run(feature));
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

    /** Looks in the kernel and then in each module, or only in the named one, which may be {@code vmlinux}. */
    Optional<KernelType> find(String name, BtfKind kind, @Nullable String moduleName) {
        Btf btf = types(name);
        OptionalInt own =
                moduleName == null || moduleName.equals("vmlinux") ? btf.find(name, kind) : OptionalInt.empty();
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
            return customIndex(custom).candidates(local);
        }
        List<TypeRef> own = index(types("a CO-RE access to " + local.name())).candidates(local);
        if (!own.isEmpty()) {
            return own;
        }
        return facts().modules().stream()
                .flatMap(module -> index(module.btf()).candidates(local).stream())
                .toList();
    }

    private synchronized TypeIndex customIndex(Btf custom) {
        if (!custom.equals(customTypes)) {
            indexes.remove(customTypes);
            customTypes = custom;
        }
        return index(custom);
    }

    private synchronized TypeIndex index(Btf btf) {
        return indexes.computeIfAbsent(btf, TypeIndex::new);
    }
}
