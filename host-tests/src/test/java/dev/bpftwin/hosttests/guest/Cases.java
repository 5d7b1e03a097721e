package dev.bpftwin.hosttests.guest;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.loader.ObjectSpec;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Runs in a VM, for each back end, every public static method of the classes of cases. JUnit would take longer to start
 * under emulation than they all take to run.
 */
public final class Cases {
    private static final Map<String, ObjectSpec> SPECS = new HashMap<>();

    interface Action {
        void run() throws Exception;
    }

    private Cases() {}

    public static List<Method> all() {
        return Stream.of(TracingCases.class, NetworkCases.class, PinCases.class)
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .sorted(Comparator.comparing(Method::getName))
                .toList();
    }

    public static List<NativeBackend> backendsOf(int java) {
        return Stream.of(NativeBackend.values())
                .filter(backend -> backend != NativeBackend.FFM || java >= 22)
                .toList();
    }

    public static void main(String[] arguments) {
        if (!Files.exists(Path.of("/agent.jar"))) {
            throw new IllegalStateException("these cases change the machine, and are only for the tests' own VM");
        }
        for (NativeBackend backend : backendsOf(Runtime.version().feature())) {
            int before;
            try (Bpf first = Bpf.open(backend)) {
                expect(backend, first.backend());
                before = bpfDescriptors();
            }
            try (Bpf bpf = Bpf.open(backend)) {
                for (Method method : all()) {
                    report(backend + " " + method.getName(), () -> method.invoke(null, bpf));
                }
            }
            report(backend + " leavesNoDescriptor", () -> expect(before, bpfDescriptors()));
        }
    }

    private static void report(String name, Action action) {
        long start = System.nanoTime();
        try {
            action.run();
            System.out.println(name + ": passed in " + ((System.nanoTime() - start) / 1_000_000) + " ms");
        } catch (Exception | AssertionError e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            System.out.println(name + ": failed: " + cause + " at "
                    + Stream.of(cause.getStackTrace()).limit(8).toList());
        }
    }

    private static int bpfDescriptors() {
        int count = 0;
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                String target = Files.readSymbolicLink(descriptor.toPath()).toString();
                count += target.matches("anon_inode:.*(bpf|btf|perf).*|/sys/fs/.*|net:.*") ? 1 : 0;
            } catch (IOException e) {
                // It was the listing's own descriptor.
            }
        }
        return count;
    }

    static ObjectSpec spec(String name) {
        return SPECS.computeIfAbsent(name, key -> ObjectSpec.read(Path.of("/objects", name + ".o")));
    }

    static void expect(Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new AssertionError("expected " + expected + ", and got " + actual);
        }
    }

    static void expectFailure(Class<? extends Exception> type, String words, Action action) {
        try {
            action.run();
        } catch (Exception e) {
            if (type.isInstance(e) && String.valueOf(e.getMessage()).contains(words)) {
                return;
            }
            throw new AssertionError("expected " + type.getSimpleName() + " with '" + words + "', and got " + e);
        }
        throw new AssertionError("expected " + type.getSimpleName());
    }
}
