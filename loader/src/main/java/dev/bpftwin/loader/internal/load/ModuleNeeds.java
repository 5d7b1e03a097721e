package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.relocate.CoreRelocator;
import dev.bpftwin.loader.internal.relocate.Flavours;
import dev.bpftwin.loader.internal.relocate.TypeIndex;
import dev.bpftwin.loader.internal.relocate.TypeRelations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds the modules that an object needs: those with a name that it uses and the kernel itself lacks. The choice is made
 * for the whole object, so it does not depend on which of its programs are loaded. A weak use counts too, as the
 * headers that bpftool writes make every kfunc weak.
 */
final class ModuleNeeds {
    /** Bounds the work for a type of a common header, of which hundreds of modules have a copy. */
    private static final int MAX_NAMESAKES = 16;

    private final KernelContext kernel;
    private final ModuleCatalog catalog;
    private final ObjectModel model;
    private final Set<String> chosen = new LinkedHashSet<>();

    private ModuleNeeds(KernelContext kernel, ModuleCatalog catalog, ObjectModel model) {
        this.kernel = kernel;
        this.catalog = catalog;
        this.model = model;
    }

    /** Asks the catalog only about what the kernel lacks, so that most objects never open it. */
    static Set<String> of(KernelContext kernel, ModuleCatalog catalog, ObjectModel model, LoadOptions options) {
        ModuleNeeds needs = new ModuleNeeds(kernel, catalog, model);
        each(model.programs().values(), program -> needs.addTarget(program.spec(), options));
        each(model.externs(), needs::addExtern);
        each(model.structOps().values(), table -> needs.add(StructOpsLayout.wantedBy(model.types(), table)));
        if (options.targetBtf().isEmpty()) {
            each(CoreRelocator.byRootType(model), needs::addRootType);
        }
        return needs.chosen;
    }

    private static <T> void each(Collection<T> parts, Consumer<T> add) {
        for (T part : parts) {
            try {
                add.accept(part);
            } catch (Failure | BadInputException e) {
                // What is malformed needs no module, and is reported with the programs that depend on it.
            }
        }
    }

    private void addTarget(ProgramSpec program, LoadOptions options) {
        if (options.targetProgram(program.name()).isEmpty()) {
            AttachPoint.wantedBy(program).ifPresent(this::add);
        }
    }

    private void addExtern(Extern extern) {
        if (extern.kind() == Extern.Kind.FUNCTION || extern.kind() == Extern.Kind.VARIABLE) {
            add(KernelExterns.wantedBy(extern));
        } else if (extern.kind() == Extern.Kind.ADDRESS
                && kernel.facts()
                        .symbols()
                        .filter(own -> own.address(extern.name()).isEmpty())
                        .isPresent()) {
            addOneOf(catalog.withSymbol(extern.name()));
        }
    }

    private void add(KernelName wanted) {
        String module = wanted.module();
        if (module != null) {
            if (!module.equals(KernelName.KERNEL_ITSELF)) {
                chosen.add(module);
            }
        } else if (kernel.find(wanted).isEmpty()) {
            addOneOf(catalog.withType(wanted.typeName(), wanted.role().kind));
        }
    }

    private void addOneOf(List<String> modules) {
        if (!modules.isEmpty() && Collections.disjoint(modules, catalog.withDependencies(chosen))) {
            chosen.add(modules.get(0));
        }
    }

    /** Many modules may have a type of one name, and not all the same type: the one that fits the most queries wins. */
    private void addRootType(List<CoreQuery> queries) {
        BtfType root = model.types().type(queries.get(0).rootType());
        if (root.name().isEmpty() || !kernel.candidates(root, null).isEmpty()) {
            return;
        }
        List<String> present = catalog.withDependencies(chosen);
        List<String> modules = new ArrayList<>(holders(catalog, root));
        modules.sort(Comparator.comparing(module -> !present.contains(module)));
        String best = null;
        long bestFits = 0;
        for (int i = 0; i < Math.min(modules.size(), MAX_NAMESAKES) && bestFits < queries.size(); i++) {
            long fits = catalog.types(modules.get(i))
                    .map(types -> CoreRelocator.answerable(model, queries, new TypeIndex(types).candidates(root)))
                    .orElse(0L);
            if (fits > bestFits) {
                best = modules.get(i);
                bestFits = fits;
            }
        }
        if (best != null) {
            chosen.add(best);
        }
    }

    /** Returns the modules that have a type which may be their version of an object's. */
    static List<String> holders(ModuleCatalog catalog, BtfType local) {
        return Stream.of(BtfKind.values())
                .filter(kind -> TypeRelations.sameKind(local.kind(), kind))
                .flatMap(kind -> catalog.withType(Flavours.strip(local.name()), kind).stream())
                .toList();
    }
}
