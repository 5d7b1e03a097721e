package dev.bpftwin.bridge.internal;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelUnavailableException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Chooses and loads a {@link Backend}. Every failure is a {@link KernelUnavailableException}. */
public final class Backends {
    private static final String PROPERTY = "bpftwin.backend";
    private static final int FIRST_JAVA_WITH_FFM = 22;

    private Backends() {}

    static Backend choose() {
        return first(preferred()).getValue();
    }

    /** Loads one back end. */
    public static Backend load(NativeBackend kind) {
        return first(List.of(kind)).getValue();
    }

    /** Returns the back end that the system property names, or else all of them. */
    public static List<NativeBackend> preferred() {
        String name = System.getProperty(PROPERTY, "").strip();
        if (name.isEmpty()) {
            return List.of(NativeBackend.values());
        }
        try {
            return List.of(NativeBackend.valueOf(name.toUpperCase(Locale.ROOT)));
        } catch (IllegalArgumentException e) {
            throw new KernelUnavailableException(PROPERTY + " is '" + name + "': give ffm, jni, jna or jnr", e);
        }
    }

    /** Loads the first back end that works, or says why each does not. */
    public static Map.Entry<NativeBackend, Backend> first(List<NativeBackend> kinds) {
        HostAccess.requireLinux();
        Syscall.requireKnownArchitecture();
        StringBuilder reasons = new StringBuilder("this JVM has no way to call bpf()");
        for (NativeBackend kind : kinds) {
            try {
                return Map.entry(kind, tested(create(kind)));
            } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
                reasons.append("\n  ").append(kind).append(": ").append(reason(e));
            }
        }
        throw new KernelUnavailableException(reasons.toString(), null);
    }

    private static Backend create(NativeBackend kind) throws ReflectiveOperationException {
        return switch (kind) {
            case FFM -> ffm();
            case JNI -> JniBackend.load();
            case JNA -> {
                requireLibrary("com.sun.jna.Native", "net.java.dev.jna:jna");
                yield byName("JnaBackend");
            }
            case JNR -> {
                requireLibrary("jnr.ffi.LibraryLoader", "com.github.jnr:jnr-ffi");
                requireLibrary("com.kenai.jffi.MemoryIO", "com.github.jnr:jffi");
                yield byName("JnrBackend");
            }
        };
    }

    private static Backend ffm() throws ReflectiveOperationException {
        int java = Runtime.version().feature();
        if (java < FIRST_JAVA_WITH_FFM) {
            throw new IllegalStateException("it needs Java 22 or later, and this is Java " + java);
        }
        try {
            return byName("FfmBackend");
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("this jar lacks it: build it with JDK 22 or later", e);
        }
    }

    /** By name, since the class may not link here; by a relative one, so that it survives shading. */
    private static Backend byName(String name) throws ReflectiveOperationException {
        return Class.forName(Backends.class.getPackageName() + "." + name)
                .asSubclass(Backend.class)
                .getDeclaredConstructor()
                .newInstance();
    }

    /** Finds an optional library, on the module path or the class path, and lets this module read it. */
    private static void requireLibrary(String className, String artifact) {
        try {
            Class<?> found = Class.forName(className, false, Backends.class.getClassLoader());
            Backends.class.getModule().addReads(found.getModule());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(artifact + " is not on the class path", e);
        }
    }

    /** Some libraries link at the first call, and would fail only then. */
    private static Backend tested(Backend backend) {
        if (backend.syscall(Syscall.CLOSE.number(), -1, 0, 0, 0, 0, 0) != -Errno.EBADF) {
            throw new IllegalStateException("it does not report errno");
        }
        return backend;
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof IllegalStateException)) {
            cause = cause.getCause();
        }
        // A class that failed before is remembered only as text.
        if (cause.toString().contains(IllegalCallerException.class.getName())) {
            Module module = Backends.class.getModule();
            return "native access is denied: start the JVM with --enable-native-access="
                    + (module.isNamed() ? module.getName() : "ALL-UNNAMED");
        }
        String text = cause instanceof IllegalStateException ? String.valueOf(cause.getMessage()) : cause.toString();
        return text.lines().findFirst().orElse("");
    }
}
