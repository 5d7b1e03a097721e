package dev.bpftwin.host;

import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.ElfSymbols;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A place to attach a program. It is immutable, and nothing is looked up until {@link BpfProgram#attach}. */
public final class Hook {
    private static final int XDP_GENERIC = 2;
    private static final long ALL_PROCESSES = -1;

    final long cookie;
    private final String name;
    private final Kind kind;
    private final @Nullable Action action;
    private final boolean onReturn;
    private final long process;

    /** The packets that a netfilter program sees. */
    public enum IpFamily {
        IPV4(2),
        IPV6(10);

        private final int number;

        IpFamily(int number) {
            this.number = number;
        }
    }

    /** Where on a packet's way a netfilter program runs. */
    public enum NetfilterPoint {
        PREROUTING(0),
        INPUT(1),
        FORWARD(2),
        OUTPUT(3),
        POSTROUTING(4);

        private final int number;

        NetfilterPoint(int number) {
            this.number = number;
        }
    }

    /** Which modifiers a hook takes. */
    enum Kind {
        PLAIN,
        TRACE,
        KPROBE,
        UPROBE
    }

    @FunctionalInterface
    interface Action {
        /** Attaches a program, whose expected attach type is known unless it came from a pin. */
        Descriptor attach(Attacher attacher, Hook hook, Optional<AttachType> expected);
    }

    private Hook(String name, Kind kind, @Nullable Action action, long cookie, boolean onReturn, long process) {
        this.name = name;
        this.kind = kind;
        this.action = action;
        this.cookie = cookie;
        this.onReturn = onReturn;
        this.process = process;
    }

    static Hook of(String name, Kind kind, @Nullable Action action) {
        return new Hook(name, kind, action, 0, false, ALL_PROCESSES);
    }

    /**
     * Returns the place that the program's section names: {@code tp/}, {@code raw_tp/}, {@code tp_btf/}, {@code
     * kprobe/}, {@code ksyscall/}, {@code uprobe//PATH:FUNCTION} and their return forms, {@code fentry/}, {@code
     * fexit/}, {@code fmod_ret/}, {@code freplace/}, {@code lsm/} and {@code iter/}. For a program from a pin, which has
     * no section, it is the function or LSM hook that it was verified against.
     */
    public static Hook declared() {
        return of("its declared hook", Kind.UPROBE, null);
    }

    /** Returns a tracepoint, such as {@code sched} and {@code sched_switch}. It needs tracefs to be mounted. */
    public static Hook tracepoint(String category, String name) {
        String path = category + "/" + name;
        if (!path.matches("[\\w-]+/[\\w-]+")) {
            throw new IllegalArgumentException("'" + path + "' is not the name of a tracepoint");
        }
        return of("tracepoint " + path, Kind.TRACE, (attacher, hook, expected) -> attacher.tracepoint(path));
    }

    /** Returns a tracepoint whose arguments the program gets unconverted. */
    public static Hook rawTracepoint(String name) {
        return of("raw tracepoint " + name, Kind.TRACE, (attacher, hook, expected) -> attacher.rawTracepoint(name));
    }

    /** Returns the entry of a kernel function. */
    public static Hook kprobe(String function) {
        return kprobe(function, 0);
    }

    /** Returns the instruction that is some bytes into a kernel function. */
    public static Hook kprobe(String function, long offset) {
        return of(
                "kprobe " + function,
                Kind.KPROBE,
                (attacher, hook, expected) -> attacher.kprobe(function, offset, hook.onReturn));
    }

    /** Returns a kprobe on the entry of a system call, such as {@code openat}. */
    public static Hook systemCall(String name) {
        return of(
                "system call " + name,
                Kind.KPROBE,
                (attacher, hook, expected) -> attacher.systemCall(name, hook.onReturn));
    }

    /**
     * Returns the entry of a function in an executable or a shared library. Attaching throws {@link
     * dev.bpftwin.kernel.BadInputException} if the file's symbols do not have exactly one such function.
     */
    public static Hook uprobe(Path file, String function) {
        return uprobe(file, function, 0);
    }

    static Hook uprobe(Path file, String function, long offset) {
        return of(
                "uprobe " + file + ":" + function,
                Kind.UPROBE,
                (attacher, hook, expected) -> attacher.uprobe(
                        file, ElfSymbols.offsetOf(file, function) + offset, hook.onReturn, hook.process));
    }

    /** Returns the instruction at an offset in a file. One in the middle of an instruction corrupts the process. */
    public static Hook uprobe(Path file, long fileOffset) {
        return of(
                "uprobe " + file + ":0x" + Long.toHexString(fileOffset),
                Kind.UPROBE,
                (attacher, hook, expected) -> attacher.uprobe(file, fileOffset, hook.onReturn, hook.process));
    }

    /** Returns XDP on a network interface: in its driver if that can, and otherwise generic. */
    public static Hook xdp(String device) {
        return of("XDP on " + device, Kind.PLAIN, (attacher, hook, expected) -> attacher.xdp(device, 0));
    }

    /** Returns generic XDP on a network interface, which leaves the driver alone. */
    public static Hook genericXdp(String device) {
        return of("XDP on " + device, Kind.PLAIN, (attacher, hook, expected) -> attacher.xdp(device, XDP_GENERIC));
    }

    /** Returns the end of an interface's chain of programs for incoming packets. It needs Linux 6.6. */
    public static Hook tcxIngress(String device) {
        return of(
                "tcx ingress of " + device,
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.tcx(device, AttachType.TCX_INGRESS));
    }

    /** Returns the end of an interface's chain of programs for outgoing packets. It needs Linux 6.6. */
    public static Hook tcxEgress(String device) {
        return of(
                "tcx egress of " + device,
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.tcx(device, AttachType.TCX_EGRESS));
    }

    /** Returns the hook that the program's section names, in a folder of the cgroup v2 file system. */
    public static Hook cgroup(Path folder) {
        return of(
                "cgroup " + folder,
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.file(
                        folder,
                        expected.orElseThrow(() -> new IllegalArgumentException(
                                "a program from a pin has no section: give Hook.cgroup the attach type"))));
    }

    /** Returns one hook of a cgroup. */
    public static Hook cgroup(Path folder, AttachType type) {
        return of("cgroup " + folder, Kind.PLAIN, (attacher, hook, expected) -> attacher.file(folder, type));
    }

    /** Returns the choice of a listening socket in a network namespace, such as {@code /proc/self/ns/net}. */
    public static Hook socketLookup(Path namespace) {
        return of(
                "sk_lookup in " + namespace,
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.file(namespace, AttachType.SK_LOOKUP));
    }

    /** Returns a netfilter hook. Lower priorities run first, and no two programs share one. It needs Linux 6.4. */
    public static Hook netfilter(IpFamily family, NetfilterPoint point, int priority) {
        return of(
                ("netfilter " + family + " " + point).toLowerCase(Locale.ROOT),
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.netfilter(family.number, point.number, priority));
    }

    /** Returns an iterator over all objects of the program's kind. {@link BpfLink#iterate} runs it. */
    public static Hook iterator() {
        return of("an iterator", Kind.PLAIN, (attacher, hook, expected) -> attacher.iterator());
    }

    /** Returns an iterator over the elements of a map. */
    public static Hook iterator(BpfMap map) {
        return of(
                "an iterator over " + map,
                Kind.PLAIN,
                (attacher, hook, expected) -> map.lifetime.get(() -> attacher.iterator(Field.ITER_MAP_FD, map.number)));
    }

    /** Returns an iterator over the tasks, files or mappings of one process. It needs Linux 6.1. */
    public static Hook processIterator(long processId) {
        return taskIterator("process", Field.ITER_PID, processId);
    }

    /** Returns an iterator over one task, its files or its mappings, by the kernel's thread id. It needs Linux 6.1. */
    public static Hook threadIterator(long threadId) {
        return taskIterator("thread", Field.ITER_TID, threadId);
    }

    private static Hook taskIterator(String what, Field field, long id) {
        int checked = requireId(id);
        return of(
                "an iterator over " + what + " " + id,
                Kind.PLAIN,
                (attacher, hook, expected) -> attacher.iterator(field, checked));
    }

    private static int requireId(long id) {
        if (id <= 0 || id > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(id + " is not the id of a process or a thread");
        }
        return (int) id;
    }

    /** Returns this kprobe or uprobe, moved to where the function returns. */
    public Hook onReturn() {
        require(kind == Kind.KPROBE || kind == Kind.UPROBE, "has no return");
        return new Hook(name, kind, action, cookie, true, process);
    }

    /** Returns this uprobe for one process, rather than for all that run the file. */
    public Hook inProcess(long processId) {
        require(kind == Kind.UPROBE, "cannot be limited to a process");
        return new Hook(name, kind, action, cookie, onReturn, requireId(processId));
    }

    /** Returns this tracing hook with a number that the program gets from {@code bpf_get_attach_cookie}. */
    public Hook withCookie(long value) {
        require(kind != Kind.PLAIN, "takes no cookie");
        return new Hook(name, kind, action, value, onReturn, process);
    }

    private void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException(name + " " + complaint);
        }
    }

    /** Replaces {@link #declared} with what it stands for, and keeps its modifiers. */
    Hook resolve(Optional<ProgramSpec> program) {
        if (action != null) {
            return this;
        }
        Hook hook = program.map(DeclaredHooks::of).orElseGet(() -> DeclaredHooks.verifiedTarget("its target"));
        hook = onReturn ? hook.onReturn() : hook;
        hook = process == ALL_PROCESSES ? hook : hook.inProcess(process);
        return cookie == 0 ? hook : hook.withCookie(cookie);
    }

    Descriptor attach(Attacher attacher, Optional<AttachType> expected) {
        return Objects.requireNonNull(action).attach(attacher, this, expected);
    }

    @Override
    public String toString() {
        return onReturn ? "the return of " + name : name;
    }
}
