package dev.bpftwin.hosttests.guest;

import static dev.bpftwin.hosttests.guest.Cases.expect;
import static dev.bpftwin.hosttests.guest.Cases.expectFailure;
import static dev.bpftwin.hosttests.guest.Cases.spec;

import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfLink;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.Hook;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.BpfException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Each link is attached, made to fire, and closed; after that it must not fire. */
final class TracingCases {
    private static final Path LIBC = Path.of("/lib/x86_64-linux-gnu/libc.so.6");
    private static final long SELF = ProcessHandle.current().pid();

    private TracingCases() {}

    public static void tracepoint(Bpf bpf) {
        counts(bpf, "tracepoint", Hook.declared(), 1);
    }

    public static void rawTracepoint(Bpf bpf) {
        counts(bpf, "raw_tracepoint", Hook.declared(), 1);
        counts(bpf, "btf_tracepoint", Hook.declared(), 1);
    }

    public static void kprobe(Bpf bpf) {
        counts(bpf, "kprobe", Hook.declared(), 1);
        counts(bpf, "kretprobe", Hook.declared(), 1);
        counts(bpf, "ksyscall", Hook.declared(), 1);
        expectFailure(
                BpfException.class,
                "no instruction starts at offset 1",
                () -> counts(bpf, "kprobe", Hook.kprobe("security_path_mkdir", 1), 0));
    }

    public static void uprobe(Bpf bpf) {
        counts(bpf, "uprobe", Hook.uprobe(LIBC, "mkdir").inProcess(SELF), 1);
        counts(bpf, "uprobe", Hook.uprobe(LIBC, "mkdir").inProcess(1), 0);
        counts(bpf, "uretprobe", Hook.declared(), 1);
    }

    public static void fentryAndFexit(Bpf bpf) {
        counts(bpf, "fentry", Hook.declared(), 1);
        counts(bpf, "fexit", Hook.declared(), 1);
    }

    public static void lsm(Bpf bpf) {
        denies(bpf, "lsm");
    }

    public static void modifyReturn(Bpf bpf) {
        denies(bpf, "modify_return");
    }

    public static void cookies(Bpf bpf) {
        try (BpfObject object = bpf.load(spec("tracing"))) {
            for (String name : new String[] {"kprobe_cookie", "fentry_cookie"}) {
                long cookie = (1L << 40) + name.hashCode();
                BpfLink link = object.program(name).attach(Hook.declared().withCookie(cookie));
                mkdir();
                link.close();
                expect(cookie, object.variable("cookie").getLong());
            }
        }
    }

    public static void missingHooksAreUnsupported(Bpf bpf) {
        try (BpfObject object = bpf.load(spec("tracing"))) {
            Map.of(
                            "kprobe", Hook.kprobe("absent"),
                            "tracepoint", Hook.tracepoint("sched", "absent"),
                            "raw_tracepoint", Hook.rawTracepoint("absent"))
                    .forEach((name, hook) -> expectFailure(
                            UnsupportedException.class,
                            "absent",
                            () -> object.program(name).attach(hook)));
        }
    }

    public static void taskIterator(Bpf bpf) throws IOException {
        try (BpfObject object = bpf.load(spec("tracing"))) {
            Map<Long, Long> all = tasks(object, Hook.declared());
            expect(1L, all.get(1L));
            expect(SELF, all.get(SELF));
        }
    }

    public static void taskIteratorOfOneProcessOrThread(Bpf bpf) throws IOException {
        long thread = Long.parseLong(Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString());
        try (BpfObject object = bpf.load(spec("tracing"))) {
            Map<Long, Long> ours = tasks(object, Hook.processIterator(SELF));
            expect(Set.of(SELF), Set.copyOf(ours.values()));
            expect(true, ours.keySet().containsAll(Set.of(SELF, thread)));
            expect(Map.of(thread, SELF), tasks(object, Hook.threadIterator(thread)));
        }
    }

    public static void mapIterator(Bpf bpf) throws IOException {
        try (BpfObject object = bpf.load(spec("tracing"));
                BpfLink link = object.program("elements").attach(Hook.iterator(object.map("table")))) {
            expect(0, output(link).remaining());
            object.map("table").update(1, 42);
            expect(42L, output(link).getLong());
        }
    }

    /** Returns the process of each thread. */
    private static Map<Long, Long> tasks(BpfObject object, Hook hook) throws IOException {
        try (BpfLink link = object.program("tasks").attach(hook)) {
            Map<Long, Long> processes = new HashMap<>();
            ByteBuffer output = output(link);
            while (output.hasRemaining()) {
                long process = output.getInt();
                processes.put((long) output.getInt(), process);
            }
            return processes;
        }
    }

    private static ByteBuffer output(BpfLink link) throws IOException {
        try (InputStream in = link.iterate()) {
            return ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.nativeOrder());
        }
    }

    private static void counts(Bpf bpf, String program, Hook hook, long hits) {
        try (BpfObject object = bpf.load(spec("tracing"))) {
            BpfLink link = object.program(program).attach(hook);
            mkdir();
            link.close();
            mkdir();
            expect(program + " " + hits, program + " " + object.variable("hits").getLong());
        }
    }

    private static void denies(Bpf bpf, String program) {
        try (BpfObject object = bpf.load(spec("tracing"))) {
            BpfLink link = object.program(program).attach();
            boolean made = mkdir();
            link.close();
            expect(false, made);
            expect(true, mkdir());
        }
    }

    static boolean mkdir() {
        File folder = new File("/tmp/trigger");
        return folder.mkdir() && folder.delete();
    }
}
