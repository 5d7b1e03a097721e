package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ForwardingFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleScope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a VM's modules to those that open scopes hold, since a module changes answers merely by being there. One that
 * is no longer held stays until the next scope opens, which often wants it again.
 */
final class GuestModules {
    private static final int WITHOUT_WAITING = 04000;
    /** A program lets go of its modules some grace periods after it is closed. */
    private static final Duration UNLOAD_PATIENCE = Duration.ofSeconds(3);

    private static final Duration UNLOAD_PAUSE = Duration.ofMillis(20);

    private final Guest guest;
    private final MachineKernel kernel;
    private final LoadableModules catalog;
    /** In the order of loading. */
    private final List<String> loaded = new ArrayList<>();

    private final Map<String, ModuleBtf> types = new HashMap<>();
    private final Map<Object, Set<String>> held = new HashMap<>();

    GuestModules(Guest guest, MachineKernel kernel, LoadableModules catalog) {
        this.guest = guest;
        this.kernel = kernel;
        this.catalog = catalog;
    }

    synchronized ModuleScope open(Collection<String> modules) {
        if (modules.isEmpty() && loaded.isEmpty()) {
            return ModuleScope.of(kernel);
        }
        List<String> wanted = modules.isEmpty() ? List.of() : catalog.withDependencies(modules);
        Set<String> order = new LinkedHashSet<>();
        for (String module : wanted) {
            order.addAll(catalog.withDependencies(catalog.softDependencies(module)));
            order.add(module);
        }
        keepOnly(order);
        Map<String, String> refusals = guest.asRoot(() -> load(order));
        Object holder = new Object();
        held.put(holder, order);
        List<ModuleBtf> visible =
                wanted.stream().filter(types::containsKey).map(types::get).toList();
        return new ModuleScope(kernel, new Facts(wanted, visible, refusals), () -> release(holder));
    }

    private synchronized void release(Object holder) {
        held.remove(holder);
    }

    /** Returns why each module that did not load did not. */
    private Map<String, String> load(Set<String> modules) {
        Map<String, String> refusals = new HashMap<>();
        Set<String> added = new HashSet<>();
        for (String module : modules) {
            if (loaded.contains(module)) {
                continue;
            }
            Optional<String> obstacle = catalog.withDependencies(List.of(module)).stream()
                    .filter(refusals::containsKey)
                    .findFirst()
                    .map(dependency -> "needs module " + dependency + ", which " + refusals.get(dependency))
                    .or(() -> insert(module));
            if (obstacle.isPresent()) {
                refusals.put(module, obstacle.get());
            } else {
                loaded.add(module);
                added.add(module);
            }
        }
        if (!added.isEmpty()) {
            kernel.facts()
                    .btf()
                    .ifPresent(base -> kernel.readModules(base, added::contains)
                            .forEach(module -> types.put(module.name(), module)));
        }
        return refusals;
    }

    private Optional<String> insert(String module) {
        byte[] contents = catalog.contents(module);
        int result = guest.systemCall(new SystemCall(Syscall.INIT_MODULE)
                .with(contents)
                .with(contents.length)
                .with(""));
        return result == 0 ? Optional.empty() : Optional.of("the VM could not load: " + Errno.describe(-result));
    }

    /** While the caller has anything open in the VM, a module that will not go has to stay. */
    private void keepOnly(Set<String> wanted) {
        Set<String> kept = new HashSet<>(wanted);
        held.values().forEach(kept::addAll);
        boolean idle = held.isEmpty() && kernel.openDescriptors() == types.size();
        for (int i = loaded.size() - 1; i >= 0; i--) {
            String module = loaded.get(i);
            if (kept.contains(module)) {
                continue;
            }
            if (remove(module, idle ? UNLOAD_PATIENCE : Duration.ZERO)) {
                forget(module);
            } else if (idle) {
                List.copyOf(loaded).forEach(this::forget);
                guest.restart();
                return;
            }
        }
    }

    private boolean remove(String module, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            int result = guest.asRoot(() -> guest.systemCall(
                    new SystemCall(Syscall.DELETE_MODULE).with(module).with(WITHOUT_WAITING)));
            if (result != -Errno.EAGAIN || System.nanoTime() - deadline >= 0) {
                return result == 0;
            }
            LockSupport.parkNanos(UNLOAD_PAUSE.toNanos());
        }
    }

    private void forget(String module) {
        loaded.remove(module);
        ModuleBtf btf = types.remove(module);
        if (btf != null) {
            btf.descriptor().close();
        }
    }

    private final class Facts extends ForwardingFacts {
        private final List<String> wanted;
        private final List<ModuleBtf> modules;
        private final Map<String, String> refusals;
        private final Lazy<KernelSymbols> live = new Lazy<>(
                () -> new SymbolTable(guest.readFile("/proc/kallsyms").orElse(new byte[0])));

        Facts(List<String> wanted, List<ModuleBtf> modules, Map<String, String> refusals) {
            super(kernel.facts());
            this.wanted = wanted;
            this.modules = modules;
            this.refusals = refusals;
        }

        @Override
        public List<ModuleBtf> modules() {
            return modules;
        }

        @Override
        public String whyNotLoaded(String module) {
            String refusal = refusals.get(module);
            return refusal != null ? refusal : super.whyNotLoaded(module);
        }

        /** Only the guest knows where a module is, and listing its symbols is slow. */
        @Override
        public Optional<KernelSymbols> symbols() {
            return super.symbols().map(own -> name -> {
                OptionalLong address = own.address(name);
                return address.isPresent() || wanted.isEmpty() || Collections.disjoint(wanted, catalog.withSymbol(name))
                        ? address
                        : live.get().address(name);
            });
        }
    }
}
