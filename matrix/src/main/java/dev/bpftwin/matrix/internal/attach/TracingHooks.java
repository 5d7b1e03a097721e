package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Guest;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.DeclaredHook;
import dev.bpftwin.host.internal.KernelCalls;
import dev.bpftwin.kernel.AbsentModules;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ModuleScope;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.text.internal.Glob;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The hooks that a section names in full: tracepoints, probes, functions, LSM hooks and iterators. */
final class TracingHooks {
    private static final String TRACEFS = "/sys/kernel/tracing";
    private static final String TRACEPOINT_SYMBOL = "__tracepoint_";
    private static final String SYSTEM_CALL_PREFIX = "sys_";
    private static final String WRAPPER_PREFIX = "__x64_";
    private static final Set<String> ITERATORS_OF_A_MAP = Set.of("bpf_map_elem", "bpf_sk_storage_map", "sockmap");
    private static final int ONE_CGROUP = 1;
    /** The kernel holds a program to the same rules for each, and patching thousands takes an emulator minutes. */
    private static final int MAX_MATCHES = 16;

    private final Guest guest;
    private final KernelCalls calls;
    private final Conventions conventions;

    TracingHooks(Guest guest, KernelCalls calls, Conventions conventions) {
        this.conventions = conventions;
        this.guest = guest;
        this.calls = calls;
    }

    Attachment attach(ProgramSpec program, AttachType type, Attacher attacher) {
        DeclaredHook hook = DeclaredHook.of(program).orElse(null);
        if (hook == null) {
            return Attachment.notAttached("section " + program.section() + " does not say where it goes");
        }
        String name = hook.name();
        return switch (hook.kind()) {
            case TRACEPOINT -> tracepoint(hook, attacher);
            case RAW_TRACEPOINT -> inModule(TRACEPOINT_SYMBOL, name, () -> attacher.rawTracepoint(name));
            case KPROBE -> kprobe(hook, attacher);
            case KPROBES -> kprobes(hook, type, attacher);
            case SYSTEM_CALL -> Attachment.made(attacher.systemCall(name, hook.onReturn()));
            case UPROBE -> Attachment.notAttached("a VM does not have " + hook.place());
            // As any trampoline: which security modules are active is up to a machine's command line, not its kernel.
            case VERIFIED_TARGET -> Attachment.made(attacher.verifiedTarget(AttachType.TRACE_FENTRY));
            case ITERATOR -> iterator(name, attacher);
        };
    }

    private Attachment tracepoint(DeclaredHook hook, Attacher attacher) {
        guest.mount("tracefs", TRACEFS);
        if (calls.kernel().facts().lockdown() == Lockdown.CONFIDENTIALITY
                && calls.read(TRACEFS + "/events/header_page").isEmpty()) {
            throw new BpfException("lockdown leaves tracefs without events", Errno.EPERM);
        }
        return inModule(TRACEPOINT_SYMBOL, hook.name(), () -> attacher.tracepoint(hook.place() + "/" + hook.name()));
    }

    /** The kernel takes {@code MODULE:FUNCTION} too. */
    private Attachment kprobe(DeclaredHook hook, Attacher attacher) {
        String function = hook.name().substring(hook.name().indexOf(':') + 1);
        if (isBareSystemCall(function)) {
            String call = function.substring(SYSTEM_CALL_PREFIX.length());
            if (conventions == Conventions.CILIUM) {
                return Attachment.made(attacher.systemCall(call, hook.onReturn()));
            }
            throw new BpfException(
                    "only cilium/ebpf (--loader cilium) tries this kernel's name for it, " + WRAPPER_PREFIX + function
                            + "; other loaders need ksyscall/" + call,
                    Errno.ENOENT);
        }
        return inModule("", function, () -> attacher.kprobe(hook.name(), hook.offset(), hook.onReturn()));
    }

    private boolean isBareSystemCall(String function) {
        return function.startsWith(SYSTEM_CALL_PREFIX)
                && calls.kernel()
                        .facts()
                        .symbols()
                        .filter(own -> own.address(function).isEmpty()
                                && own.address(WRAPPER_PREFIX + function).isPresent())
                        .isPresent();
    }

    private Attachment kprobes(DeclaredHook hook, AttachType type, Attacher attacher) {
        String pattern = hook.name().substring(hook.name().indexOf(':') + 1);
        if (pattern.indexOf('?') >= 0) {
            return Attachment.notAttached("of the wildcards, only * is understood");
        }
        return withModuleOf("", pattern, facts -> {
            guest.mount("tracefs", TRACEFS);
            KernelSymbols symbols = facts.symbols().orElse(null);
            String traceable = calls.read(TRACEFS + "/available_filter_functions");
            boolean exact = pattern.indexOf('*') < 0;
            if (symbols == null || (traceable.isEmpty() && !exact)) {
                return Attachment.notAttached("the kernel does not list its functions");
            }
            Predicate<String> matches = function -> Glob.matches(pattern, function);
            long[] addresses = (exact
                            ? Stream.of(pattern)
                            : traceable
                                    .lines()
                                    .map(line -> line.split(" ", 2)[0])
                                    .filter(matches))
                    .flatMapToLong(function -> symbols.address(function).stream())
                    .distinct()
                    .limit(MAX_MATCHES)
                    .toArray();
            if (addresses.length == 0) {
                throw new BpfException("no function matches", Errno.ENOENT);
            }
            return Attachment.made(attacher.kprobes(type, addresses, hook.onReturn()));
        });
    }

    private static Attachment iterator(String name, Attacher attacher) {
        if (ITERATORS_OF_A_MAP.contains(name)) {
            return Attachment.notAttached("its section does not say which map it goes over");
        }
        return Attachment.made(
                name.equals("cgroup") ? attacher.iterator(Field.ITER_CGROUP_ORDER, ONE_CGROUP) : attacher.iterator());
    }

    private Attachment inModule(String prefix, String name, Supplier<Descriptor> link) {
        return withModuleOf(prefix, name, facts -> Attachment.made(link.get()));
    }

    /** Makes an attempt with the module that has a symbol, if the kernel itself does not. */
    private Attachment withModuleOf(String prefix, String name, Function<KernelFacts, Attachment> attempt) {
        KernelFacts facts = calls.kernel().facts();
        if (facts.symbols().map(own -> own.address(prefix + name).isPresent()).orElse(true)) {
            return attempt.apply(facts);
        }
        Optional<String> listed = facts.moduleCatalog()
                .flatMap(catalog -> catalog.withSymbol(prefix + name).stream().findFirst());
        try (ModuleScope scope = calls.kernel().withModules(listed.stream().toList())) {
            try {
                return attempt.apply(scope.facts());
            } catch (BpfException e) {
                boolean absent = e.errno() == Errno.ENOENT || e.errno() == Errno.EINVAL;
                return listed.or(() -> AbsentModules.likelyHome(facts, name))
                        .filter(module -> absent
                                && calls.read("/sys/module/" + module + "/initstate")
                                        .isEmpty())
                        .map(module -> Attachment.undecided(
                                name + (listed.isPresent() ? " is" : " seems to be") + " in module " + module
                                        + ", which " + scope.facts().whyNotLoaded(module)))
                        .orElseThrow(() -> e);
            }
        }
    }
}
