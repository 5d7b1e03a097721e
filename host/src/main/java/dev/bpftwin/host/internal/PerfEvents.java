package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Opens the perf events that tracepoints, probes and perf buffers are made of. */
public final class PerfEvents {
    private static final int TYPE_SOFTWARE = 1;
    private static final int TYPE_TRACEPOINT = 2;
    private static final int BPF_OUTPUT = 10;
    private static final int SAMPLE_RAW = 1 << 10;
    private static final int CLOSE_ON_EXEC = 8;
    /** The bit that both kinds of probe have in {@code format/retprobe}. */
    private static final int ON_RETURN = 1;

    private static final int ANY = -1;
    private static final List<String> TRACEFS = List.of("/sys/kernel/tracing", "/sys/kernel/debug/tracing");

    private PerfEvents() {}

    /** Opens one CPU's event for a perf buffer, and returns the descriptor or the negative errno. */
    public static long output(Linux linux, int cpu) {
        try (Memory attr = attributes(linux, TYPE_SOFTWARE, BPF_OUTPUT, new byte[0])) {
            attr.bytes()
                    .putLong(Field.PERF_SAMPLE_PERIOD.offset(), 1)
                    .putLong(Field.PERF_SAMPLE_TYPE.offset(), SAMPLE_RAW)
                    .putInt(Field.PERF_WAKEUP_EVENTS.offset(), 1);
            return linux.call(Syscall.PERF_EVENT_OPEN, attr.address(), ANY, cpu, ANY, CLOSE_ON_EXEC);
        }
    }

    static Descriptor tracepoint(Linux linux, String name) {
        try (Memory attr = attributes(linux, TYPE_TRACEPOINT, tracepointId(name), new byte[0])) {
            return linux.adopt(open(linux, attr, ANY), "cannot open tracepoint " + name);
        }
    }

    private static long tracepointId(String name) {
        for (String root : TRACEFS) {
            String id = HostFiles.text(root + "/events/" + name + "/id");
            if (!id.isEmpty()) {
                return Long.parseLong(id);
            }
            if (Files.isReadable(Path.of(root, "events", "header_page"))) {
                throw new UnsupportedException("this kernel has no tracepoint " + name, Errno.ENOENT, null);
            }
        }
        String root = TRACEFS.get(0);
        if (HostFiles.text("/proc/self/mounts").contains(" tracefs ")) {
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

    static Descriptor kprobe(Linux linux, String function, long offset, boolean onReturn) {
        long result = probe(linux, "kprobe", function, offset, onReturn, ANY);
        if (result == -Errno.ENOENT || (result == -Errno.EINVAL && offset == 0)) {
            throw new UnsupportedException(
                    "this kernel has no function " + function + " that can be probed", (int) -result, null);
        }
        String hint = result == -Errno.EILSEQ ? " (no instruction starts at offset " + offset + ")" : "";
        return linux.adopt(result, "cannot probe " + function + hint);
    }

    /** Opens a probe in one process, or with a negative number in all. */
    static Descriptor uprobe(Linux linux, Path file, long offset, boolean onReturn, long process) {
        return linux.adopt(probe(linux, "uprobe", file, offset, onReturn, process), "cannot probe " + file);
    }

    private static long probe(Linux linux, String kind, Object name, long offset, boolean onReturn, long process) {
        String file = "/sys/bus/event_source/devices/" + kind + "/type";
        String type = HostFiles.text(file);
        if (type.isEmpty()) {
            throw new UnsupportedException("this kernel has no " + kind + "s: there is no " + file, Errno.ENOENT, null);
        }
        try (Memory attr = attributes(linux, Integer.parseInt(type), onReturn ? ON_RETURN : 0, Linux.text(name))) {
            attr.bytes()
                    .putLong(Field.PERF_PROBE_NAME.offset(), attr.address() + Field.STRUCT_BYTES)
                    .putLong(Field.PERF_PROBE_OFFSET.offset(), offset);
            return open(linux, attr, process);
        }
    }

    /** A program on such an event runs on every CPU, whichever the event was opened for. */
    private static long open(Linux linux, Memory attr, long process) {
        return linux.call(Syscall.PERF_EVENT_OPEN, attr.address(), process, process < 0 ? 0 : ANY, ANY, CLOSE_ON_EXEC);
    }

    private static Memory attributes(Linux linux, int type, long config, byte[] trailer) {
        Memory attr = linux.allocate(Field.STRUCT_BYTES + trailer.length);
        ByteBuffer bytes = attr.bytes();
        bytes.putInt(Field.PERF_TYPE.offset(), type).putInt(Field.PERF_SIZE.offset(), Field.STRUCT_BYTES);
        bytes.putLong(Field.PERF_CONFIG.offset(), config).put(Field.STRUCT_BYTES, trailer);
        return attr;
    }
}
