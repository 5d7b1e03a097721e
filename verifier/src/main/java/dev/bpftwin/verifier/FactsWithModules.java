package dev.bpftwin.verifier;

import dev.bpftwin.kernel.ForwardingFacts;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleCatalog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The facts of a kernel into which some of its modules are taken to be loaded. */
final class FactsWithModules extends ForwardingFacts {
    /** Only a running kernel knows where a module lies; this is where they start on x86-64. */
    private static final long SOME_ADDRESS = 0xffff_ffff_c000_0000L;

    private final ModuleCatalog catalog;
    private final List<String> names;
    private final List<ModuleBtf> modules;

    FactsWithModules(KernelFacts base, ModuleCatalog catalog, List<String> names) {
        super(base);
        this.catalog = catalog;
        this.names = names;
        List<ModuleBtf> typed = new ArrayList<>();
        for (String name : names) {
            catalog.types(name).ifPresent(btf -> typed.add(ModuleBtf.forModel(name, typed.size(), btf)));
        }
        modules = List.copyOf(typed);
    }

    @Override
    public List<ModuleBtf> modules() {
        return modules;
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return super.symbols().map(own -> name -> {
            OptionalLong address = own.address(name);
            return address.isPresent() || Collections.disjoint(names, catalog.withSymbol(name))
                    ? address
                    : OptionalLong.of(SOME_ADDRESS);
        });
    }
}
