package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Attaches one program or struct_ops map. Each method returns the descriptor that keeps it attached.
 *
 * @param action starts the message of an error
 */
public record Attacher(KernelCalls linux, int descriptor, long cookie, String action) {
    private static final int PERF_SET_BPF = 0x40042408;
    private static final int ITERATOR_INFO_BYTES = 16;

    public Descriptor tracepoint(String name) {
        return onPerfEvent(PerfEvents.tracepoint(linux, name));
    }

    public Descriptor kprobe(String function, long offset, boolean onReturn) {
        return onPerfEvent(PerfEvents.kprobe(linux, function, offset, onReturn));
    }

    public Descriptor systemCall(String name, boolean onReturn) {
        return kprobe(
                (linux.kernel().facts().architecture().equals("x86_64") ? "__x64_sys_" : "__arm64_sys_") + name,
                0,
                onReturn);
    }

    public Descriptor uprobe(Path file, long offset, boolean onReturn, long process) {
        return onPerfEvent(PerfEvents.uprobe(linux, file, offset, onReturn, process));
    }

    /** Attaches to the CPU's clock, as a profiler does. */
    public Descriptor clock(Duration period) {
        return onPerfEvent(PerfEvents.clock(linux, period));
    }

    /** Probes several functions, by their addresses. */
    public Descriptor kprobes(AttachType type, long[] addresses, boolean onReturn) {
        byte[] array = new byte[addresses.length * Long.BYTES];
        Words.wrap(array).asLongBuffer().put(addresses);
        Call call = linkCall(type, 0);
        call.attr().set(Field.LINK_KPROBES_FLAGS, onReturn ? 1 : 0).set(Field.LINK_KPROBES_COUNT, addresses.length);
        call.input(Field.LINK_KPROBES_ADDRESSES, array);
        return create(call, 5, 18);
    }

    /** Takes the event over. A link holds on to it; before there were such links, the event stands in for one. */
    private Descriptor onPerfEvent(Descriptor event) {
        boolean kept = false;
        try {
            Call call = linkCall(AttachType.PERF_EVENT, event.number());
            call.attr().set(Field.LINK_PERF_COOKIE, cookie);
            int result = linux.kernel().perform(call);
            if (result != -Errno.EINVAL || cookie != 0 || !linux.isBefore(5, 15)) {
                return adopt(result, 5, 15);
            }
            Errors.require(
                    linux.call(new SystemCall(Syscall.IOCTL).with(event.number(), PERF_SET_BPF, descriptor)), action);
            kept = true;
            return event;
        } finally {
            if (!kept) {
                event.close();
            }
        }
    }

    public Descriptor rawTracepoint(String name) {
        Call call = rawTracepointCall();
        call.input(Field.RAW_TRACEPOINT_NAME, SystemCall.terminated(name));
        int result = linux.kernel().perform(call);
        if (result == -Errno.ENOENT) {
            throw new UnsupportedException(action + ": this kernel has no such tracepoint", Errno.ENOENT, null);
        }
        return cookie == 0 ? adopt(result) : adopt(result, 6, 10);
    }

    /** Attaches to what the program was verified against: a function, an LSM hook or a BTF tracepoint. */
    public Descriptor verifiedTarget(AttachType type) {
        if (type == AttachType.LSM_MAC) {
            requireActiveLsm();
        }
        if (cookie == 0) {
            // This command takes all of them on every kernel.
            return linux.adopt(linux.kernel().perform(rawTracepointCall()), action);
        }
        Call call = linkCall(type, 0);
        call.attr().set(Field.LINK_TRACING_COOKIE, cookie);
        return create(call, 5, 19);
    }

    /** The kernel would take the link, and never run the program. */
    private void requireActiveLsm() {
        String active = linux.read("/sys/kernel/security/lsm");
        if (!active.isEmpty() && !("," + active + ",").contains(",bpf,")) {
            throw new UnsupportedException(
                    action + ": the BPF security module is off; boot with lsm=" + active + ",bpf",
                    Errno.EOPNOTSUPP,
                    null);
        }
    }

    private Call rawTracepointCall() {
        Call call = new Call(Command.RAW_TRACEPOINT_OPEN);
        call.attr().set(Field.RAW_TRACEPOINT_PROG_FD, descriptor).set(Field.RAW_TRACEPOINT_COOKIE, cookie);
        return call;
    }

    public Descriptor xdp(String device, int flags) {
        Call call = linkCall(AttachType.XDP, linux.interfaceIndex(device));
        call.attr().set(Field.LINK_FLAGS, flags);
        return create(call, 5, 9);
    }

    public Descriptor tcx(String device, AttachType direction) {
        return create(linkCall(direction, linux.interfaceIndex(device)), 6, 6);
    }

    /** Attaches to a cgroup or a network namespace. */
    public Descriptor file(Path path, AttachType type) {
        try (Descriptor target = linux.open(path, KernelCalls.READ_ONLY)) {
            int result = linux.kernel().perform(linkCall(type, target.number()));
            if (result == -Errno.EBADF && type != AttachType.SK_LOOKUP) {
                throw Errors.of(action + " (it has to be a folder of the cgroup v2 file system)", Errno.EBADF);
            }
            return adopt(result, 5, 9);
        }
    }

    public Descriptor netfilter(int family, int hook, int priority) {
        Call call = linkCall(AttachType.NETFILTER, 0);
        call.attr()
                .set(Field.LINK_NETFILTER_FAMILY, family)
                .set(Field.LINK_NETFILTER_HOOK, hook)
                .set(Field.LINK_NETFILTER_PRIORITY, priority);
        return create(call, 6, 4);
    }

    public Descriptor iterator() {
        return create(linkCall(AttachType.TRACE_ITER, 0), 5, 8);
    }

    /** Attaches an iterator with one field of {@code bpf_iter_link_info} set. */
    public Descriptor iterator(Field parameter, int value) {
        // Before Linux 6.1 the structure is only a map's descriptor, and a task iterator would ignore it.
        if (parameter != Field.ITER_MAP_FD && linux.isBefore(6, 1)) {
            throw tooOld(Errno.EINVAL, 6, 1);
        }
        byte[] info = new byte[ITERATOR_INFO_BYTES];
        Words.wrap(info).putInt(parameter.offset(), value);
        Call call = linkCall(AttachType.TRACE_ITER, 0);
        call.attr().set(Field.LINK_ITER_INFO_LEN, info.length);
        call.input(Field.LINK_ITER_INFO, info);
        return create(call, 5, 9);
    }

    public Descriptor structOps() {
        return create(linkCall(AttachType.STRUCT_OPS, 0), 6, 4);
    }

    private Call linkCall(AttachType type, int target) {
        Call call = new Call(Command.LINK_CREATE);
        call.attr()
                .set(Field.LINK_PROG_FD, descriptor)
                .set(Field.LINK_TARGET, target)
                .set(Field.LINK_ATTACH_TYPE, type.number());
        return call;
    }

    private Descriptor create(Call call, int major, int minor) {
        return adopt(linux.kernel().perform(call), major, minor);
    }

    /** The kernel is asked whatever its version, as it may have a backport; the version only explains EINVAL. */
    private Descriptor adopt(int result, int major, int minor) {
        if ((result == -Errno.EINVAL || result == -Errno.E2BIG) && linux.isBefore(major, minor)) {
            throw tooOld(-result, major, minor);
        }
        return adopt(result);
    }

    private Descriptor adopt(int result) {
        return linux.adopt(result, result == -Errno.EINVAL ? action + " (check that its section suits that)" : action);
    }

    private UnsupportedException tooOld(int errno, int major, int minor) {
        return new UnsupportedException(
                action + ": it needs Linux " + major + "." + minor + ", and this is "
                        + linux.kernel().facts().release(),
                errno,
                null);
    }
}
