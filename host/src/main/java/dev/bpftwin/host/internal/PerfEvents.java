package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Block;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Opens the perf events that tracepoints, probes and perf buffers are made of. */
public final class PerfEvents {
    private static final int TYPE_SOFTWARE = 1;
    private static final int TYPE_TRACEPOINT = 2;
    private static final int CPU_CLOCK = 0;
    private static final int BPF_OUTPUT = 10;
    private static final int SAMPLE_RAW = 1 << 10;
    private static final int CLOSE_ON_EXEC = 8;
    /** The bit that both kinds of probe have in {@code format/retprobe}. */
    private static final int ON_RETURN = 1;

    private static final int ANY = -1;
    private static final List<String> TRACEFS = List.of("/sys/kernel/tracing", "/sys/kernel/debug/tracing");

    private PerfEvents() {}

    /** Opens one CPU's event for a perf buffer, and returns the descriptor or the negative errno. */
    public static long output(KernelCalls linux, int cpu) {
        Event event = new Event(TYPE_SOFTWARE, BPF_OUTPUT);
        event.attr
                .set(Field.PERF_SAMPLE_PERIOD, 1)
                .set(Field.PERF_SAMPLE_TYPE, SAMPLE_RAW)
                .set(Field.PERF_WAKEUP_EVENTS, 1);
        return event.open(linux, ANY, cpu);
    }

    static Descriptor clock(KernelCalls linux, Duration period) {
        Event event = new Event(TYPE_SOFTWARE, CPU_CLOCK);
        event.attr.set(Field.PERF_SAMPLE_PERIOD, period.toNanos());
        return adopt(linux, event.open(linux, ANY), "cannot sample the CPU's clock");
    }

    static Descriptor tracepoint(KernelCalls linux, String name) {
        Event event = new Event(TYPE_TRACEPOINT, tracepointId(linux, name));
        return adopt(linux, event.open(linux, ANY), "cannot open tracepoint " + name);
    }

    /** Takes an event over. The capabilities with which a program loads may not be enough for one. */
    public static Descriptor adopt(KernelCalls linux, long result, String action) {
        String advice = result != -Errno.EACCES
                ? ""
                : " (a perf event needs CAP_PERFMON; a uprobe needs CAP_SYS_ADMIN, and so does every event while"
                        + " kernel.perf_event_paranoid is over 2, as on Debian)";
        return linux.adopt(result, action + advice);
    }

    private static long tracepointId(KernelCalls linux, String name) {
        for (String root : TRACEFS) {
            String id = linux.read(root + "/events/" + name + "/id");
            if (!id.isEmpty()) {
                return Long.parseLong(id);
            }
            if (!linux.read(root + "/events/header_page").isEmpty()) {
                throw new UnsupportedException("this kernel has no tracepoint " + name, Errno.ENOENT, null);
            }
        }
        String root = TRACEFS.get(0);
        if (linux.read("/proc/self/mounts").contains(" tracefs ")) {
            throw new NotPermittedException(
                    "tracepoint " + name + " is listed in " + root + ", which this user may not read; "
                            + "a raw tracepoint does without",
                    Errno.EACCES,
                    null);
        }
        throw new UnsupportedException(
                "tracepoint " + name + " needs tracefs (mount -t tracefs none " + root
                        + "); a raw tracepoint does without",
                Errno.ENOENT,
                null);
    }

    static Descriptor kprobe(KernelCalls linux, String function, long offset, boolean onReturn) {
        long result = probe(linux, "kprobe", function, offset, onReturn, ANY);
        if (result == -Errno.ENOENT || (result == -Errno.EINVAL && offset == 0)) {
            throw new UnsupportedException(
                    "this kernel has no function " + function + " that can be probed", (int) -result, null);
        }
        String hint = result == -Errno.EILSEQ ? " (no instruction starts at offset " + offset + ")" : "";
        return adopt(linux, result, "cannot probe " + function + hint);
    }

    /** Opens a probe in one process, or with a negative number in all. */
    static Descriptor uprobe(KernelCalls linux, Path file, long offset, boolean onReturn, long process) {
        return adopt(linux, probe(linux, "uprobe", file, offset, onReturn, process), "cannot probe " + file);
    }

    private static long probe(
            KernelCalls linux, String kind, Object name, long offset, boolean onReturn, long process) {
        String file = "/sys/bus/event_source/devices/" + kind + "/type";
        String type = linux.read(file);
        if (type.isEmpty()) {
            throw new UnsupportedException("this kernel has no " + kind + "s: there is no " + file, Errno.ENOENT, null);
        }
        Event event = new Event(Integer.parseInt(type), onReturn ? ON_RETURN : 0);
        event.attr.set(Field.PERF_PROBE_OFFSET, offset);
        event.call.point(event.attr, Field.PERF_PROBE_NAME, name.toString());
        return event.open(linux, process);
    }

    /** A call of {@code perf_event_open} in the making. */
    private static final class Event {
        final SystemCall call = new SystemCall(Syscall.PERF_EVENT_OPEN);
        final Block attr = call.exchange(new byte[Field.STRUCT_BYTES]);

        Event(int type, long config) {
            attr.set(Field.PERF_TYPE, type)
                    .set(Field.PERF_SIZE, Field.STRUCT_BYTES)
                    .set(Field.PERF_CONFIG, config);
        }

        /** A program on a probe or a tracepoint runs on every CPU, whichever the event was opened for. */
        long open(KernelCalls linux, long process) {
            return open(linux, process, process < 0 ? 0 : ANY);
        }

        long open(KernelCalls linux, long process, int cpu) {
            return linux.call(call.with(process, cpu, ANY, CLOSE_ON_EXEC));
        }
    }
}
