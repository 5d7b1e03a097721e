package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.bridge.internal.Guest;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.KernelCalls;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.ProgramSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Tries the programs of one object on their hooks, one at a time. It is not thread-safe. */
public final class TrialAttacher {
    private static final String CGROUP = "/sys/fs/cgroup";
    private static final Path NETWORK_NAMESPACE = Path.of("/proc/self/ns/net");
    private static final Duration SAMPLING_PERIOD = Duration.ofSeconds(1);

    private final Guest guest;
    private final KernelCalls calls;
    private final LiveObject object;
    private final TracingHooks tracing;
    private final NetworkHooks network;
    private final StructOpsTables tables;

    /**
     * Takes an object in a VM.
     *
     * @throws IllegalArgumentException for any other kernel, to which nothing may be attached
     */
    public TrialAttacher(Kernel kernel, LiveObject object, Conventions conventions) {
        if (!(kernel instanceof MachineKernel real && real.machine() instanceof Guest machine)) {
            throw new IllegalArgumentException("programs are attached only in a VM");
        }
        guest = machine;
        calls = new KernelCalls(real);
        this.object = object;
        tracing = new TracingHooks(guest, calls, conventions);
        network = new NetworkHooks(calls);
        tables = new StructOpsTables(calls, object);
    }

    /** Attaches an accepted program where its section says, and detaches it. */
    public Attachment attach(ProgramResult loaded) {
        ProgramSpec program = loaded.program();
        if (program.type()
                != object.spec().program(program.name()).orElseThrow().type()) {
            return Attachment.notAttached("it was loaded alone, without the program that it extends");
        }
        int descriptor = loaded.outcome().orElseThrow().descriptor().number();
        Attacher attacher = new Attacher(calls, descriptor, 0, "the kernel refuses it");
        try {
            return attach(program, attacher);
        } catch (BpfException e) {
            return Attachment.refused(
                    e.errno(),
                    "it loads, but does not attach to " + program.section() + ": " + e.getMessage()
                            + Refusals.cause(
                                    program, e.errno(), calls.kernel().facts().lockdown()));
        } finally {
            // Modules that only a hook needed would otherwise be there for the object's next program.
            calls.kernel().withModules(List.of()).close();
        }
    }

    private Attachment attach(ProgramSpec program, Attacher attacher) {
        AttachType type = AttachType.of(program.attachType()).orElse(AttachType.CGROUP_INET_INGRESS);
        return switch (program.type()) {
            case KPROBE, TRACEPOINT, RAW_TRACEPOINT, RAW_TRACEPOINT_WRITABLE, TRACING, EXT ->
                tracing.attach(program, type, attacher);
            case LSM ->
                type == AttachType.LSM_CGROUP ? toCgroup(type, attacher) : tracing.attach(program, type, attacher);
            case PERF_EVENT -> Attachment.made(attacher.clock(SAMPLING_PERIOD));
            case CGROUP_SKB, CGROUP_SOCK, CGROUP_SOCK_ADDR, CGROUP_SOCKOPT, CGROUP_SYSCTL, CGROUP_DEVICE, SOCK_OPS ->
                toCgroup(type, attacher);
            case SK_LOOKUP, FLOW_DISSECTOR -> Attachment.made(attacher.file(NETWORK_NAMESPACE, type));
            case XDP -> network.xdp(type, attacher);
            case SCHED_CLS -> network.classifier(program, type, attacher);
            case NETFILTER -> network.netfilter(attacher);
            case SOCKET_FILTER -> network.socketFilter(attacher);
            case SK_REUSEPORT -> network.reusePort(attacher);
            case SK_MSG, SK_SKB -> network.socketMap(type, attacher);
            case STRUCT_OPS -> tables.register(program.name());
            case SCHED_ACT -> Attachment.notAttached("an action needs a filter, which its section does not name");
            case LWT_IN, LWT_OUT, LWT_XMIT, LWT_SEG6LOCAL ->
                Attachment.notAttached("it needs a route, which its section does not name");
            case LIRC_MODE2 -> Attachment.notAttached("a VM has no infrared receiver");
            case SYSCALL, UNSPEC -> Attachment.notAttached("a program of this type is run, and has no hook");
        };
    }

    private Attachment toCgroup(AttachType type, Attacher attacher) {
        guest.mount("cgroup2", CGROUP);
        return Attachment.made(attacher.file(Path.of(CGROUP), type));
    }
}
