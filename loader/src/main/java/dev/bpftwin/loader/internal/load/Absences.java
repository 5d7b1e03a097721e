package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.AbsentModules;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Says why a name was not found. If a module that is not loaded may have it, that is no verdict on the program. */
final class Absences {
    private final KernelFacts facts;
    private final Set<String> needed;

    /** Takes the modules that were asked of the kernel for the object, whether or not they were loaded. */
    Absences(KernelFacts facts, Set<String> needed) {
        this.facts = facts;
        this.needed = needed;
    }

    /** Returns the failure of a program that cannot do without a name. */
    Failure of(KernelName wanted) {
        requireLoaded(wanted);
        String module = wanted.module();
        Optional<String> home = home(wanted);
        if (home.isPresent()) {
            return Failure.undecided(Stage.RELOCATION, home.get());
        }
        boolean unsearched = wanted.role() == KernelName.Role.FUNCTION || wanted.role() == KernelName.Role.TRACEPOINT;
        return missing(wanted + (module != null ? " in " + module : unsearched ? caveat(true) : ""));
    }

    /** Does the same for a name in the symbol table. */
    Failure ofSymbol(String name) {
        return AbsentModules.likelyHome(facts, name)
                .map(module -> Failure.undecided(Stage.RELOCATION, in("symbol " + name + " seems to be", module)))
                .orElseGet(() -> missing("symbol " + name + caveat(false)));
    }

    /** Says in which module that is not at hand a name is. */
    Optional<String> home(KernelName wanted) {
        if (!AbsentModules.arePossible(facts, true)) {
            return Optional.empty();
        }
        String named = wanted.module();
        if (named != null) {
            return Optional.of(named)
                    .filter(module -> AbsentModules.mayExist(facts, module))
                    .map(module -> in(wanted + " is", module));
        }
        return switch (wanted.role()) {
            case KFUNC, STRUCT_OPS ->
                AbsentModules.offering(facts, wanted.name()).map(module -> in(wanted + " is", module));
            case FUNCTION, VARIABLE, TRACEPOINT ->
                AbsentModules.likelyHome(facts, wanted.name()).map(module -> in(wanted + " seems to be", module));
            case LSM_HOOK, ITERATOR -> Optional.empty();
        };
    }

    /** Gives no answer, even for a weak use, if the module that has a name was at hand and would not load. */
    void requireLoaded(KernelName wanted) {
        String named = wanted.module();
        requireLoaded(
                wanted,
                catalog -> named != null ? List.of(named) : catalog.withType(wanted.typeName(), wanted.role().kind));
    }

    /** Does the same for anything that was not found, given the modules that have it. */
    void requireLoaded(Object what, Function<ModuleCatalog, List<String>> holders) {
        if (needed.isEmpty()) {
            return;
        }
        ModuleCatalog catalog = facts.moduleCatalog().orElseThrow();
        List<String> asked = catalog.withDependencies(needed);
        for (String module : holders.apply(catalog)) {
            if (asked.contains(module)
                    && facts.modules().stream()
                            .noneMatch(loaded -> loaded.name().equals(module))) {
                throw Failure.undecided(Stage.RELOCATION, in(what + " is", module));
            }
        }
    }

    private String in(String subject, String module) {
        return subject + " in module " + module + ", which " + facts.whyNotLoaded(module);
    }

    private String caveat(boolean typed) {
        return facts.config().isPresent() && AbsentModules.arePossible(facts, typed) && !AbsentModules.areListed(facts)
                ? ", unless in a module that is not loaded"
                : "";
    }

    private static Failure missing(String what) {
        return new Failure(Stage.RELOCATION, Errno.ESRCH, "this kernel has no " + what);
    }
}
