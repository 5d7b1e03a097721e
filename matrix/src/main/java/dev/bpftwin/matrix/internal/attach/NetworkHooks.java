package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.KernelCalls;
import dev.bpftwin.host.internal.Words;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.loader.ProgramSpec;

/** The hooks whose section names no device, socket or map. The loopback device or a new one stands in. */
final class NetworkHooks {
    private static final String LOOPBACK = "lo";
    private static final int GENERIC_XDP = 2;
    private static final int IPV4 = 2;
    private static final int DATAGRAMS = 2;
    private static final int LOCAL_INPUT = 1;
    private static final int SOME_PRIORITY = -128;
    private static final int SOL_SOCKET = 1;
    private static final int SO_REUSEPORT = 15;
    private static final int SO_ATTACH_BPF = 50;
    private static final int SO_ATTACH_REUSEPORT_EBPF = 52;

    private final KernelCalls calls;

    NetworkHooks(KernelCalls calls) {
        this.calls = calls;
    }

    Attachment xdp(AttachType type, Attacher attacher) {
        return type == AttachType.XDP_DEVMAP || type == AttachType.XDP_CPUMAP
                ? Attachment.notAttached("it goes into a map, which its section does not name")
                : Attachment.made(attacher.xdp(LOOPBACK, GENERIC_XDP));
    }

    /** Only the sections {@code tcx/} insist on a link; for {@code tc/ingress}, loaders fall back on netlink. */
    Attachment classifier(ProgramSpec program, AttachType type, Attacher attacher) {
        if (type == AttachType.NETKIT_PRIMARY || type == AttachType.NETKIT_PEER) {
            return Attachment.notAttached("a VM has no netkit device");
        }
        if (calls.isBefore(6, 6) && !program.effectiveSection().startsWith("tcx/")) {
            return new TrafficControl(calls, calls.interfaceIndex(LOOPBACK)).tryFilter(attacher);
        }
        return Attachment.made(attacher.tcx(LOOPBACK, type == AttachType.TCX_EGRESS ? type : AttachType.TCX_INGRESS));
    }

    Attachment netfilter(Attacher attacher) {
        return Attachment.made(attacher.netfilter(IPV4, LOCAL_INPUT, SOME_PRIORITY));
    }

    Attachment socketFilter(Attacher attacher) {
        try (Descriptor socket = socket()) {
            setOption(socket, SO_ATTACH_BPF, attacher.descriptor(), attacher.action());
            return Attachment.DONE;
        }
    }

    Attachment reusePort(Attacher attacher) {
        try (Descriptor socket = socket()) {
            setOption(socket, SO_REUSEPORT, 1, "cannot share a port");
            setOption(socket, SO_ATTACH_REUSEPORT_EBPF, attacher.descriptor(), attacher.action());
            return Attachment.DONE;
        }
    }

    Attachment socketMap(AttachType type, Attacher attacher) {
        if (type.number() == 0) {
            return Attachment.notAttached("its section does not say whether it parses or gives verdicts");
        }
        MapCreate definition = MapCreate.builder(MapType.SOCKMAP.number())
                .keySize(Integer.BYTES)
                .valueSize(Integer.BYTES)
                .maxEntries(1)
                .build();
        try (Outcome map = calls.kernel().createMap(definition)) {
            Errors.require(-map.errno(), "cannot create a map of sockets");
            Call call = new Call(Command.PROG_ATTACH);
            call.attr()
                    .set(Field.ATTACH_TARGET, map.descriptor().number())
                    .set(Field.ATTACH_PROGRAM, attacher.descriptor())
                    .set(Field.ATTACH_TYPE, type.number());
            calls.require(call, attacher.action());
            return Attachment.DONE;
        }
    }

    private Descriptor socket() {
        return calls.socket(IPV4, DATAGRAMS, "cannot open a socket");
    }

    private void setOption(Descriptor socket, int option, int value, String action) {
        byte[] bytes = new byte[Integer.BYTES];
        Words.wrap(bytes).putInt(value);
        SystemCall call = new SystemCall(Syscall.SETSOCKOPT)
                .with(socket.number(), SOL_SOCKET, option)
                .with(bytes)
                .with(bytes.length);
        Errors.require(calls.call(call), action);
    }
}
