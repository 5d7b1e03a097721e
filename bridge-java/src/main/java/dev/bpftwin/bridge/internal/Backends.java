package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;

/** Chooses a {@link Backend}. */
final class Backends {
    private static final int FIRST_JAVA_WITH_FFM = 22;

    private Backends() {}

    static Backend choose() {
        int java = Runtime.version().feature();
        if (java < FIRST_JAVA_WITH_FFM) {
            throw new KernelUnavailableException(
                    "calling bpf() in this process needs Java 22 or later, and this is Java " + java, null);
        }
        try {
            // By name, since it is compiled for a later Java; by a relative one, so that it survives shading.
            return Class.forName(Backends.class.getPackageName() + ".FfmBackend")
                    .asSubclass(Backend.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ClassNotFoundException e) {
            throw new KernelUnavailableException(
                    "this build cannot call bpf() in this process: build it with JDK 22 or later", e);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new KernelUnavailableException(
                    "this JVM may not call native code: start it with --enable-native-access=ALL-UNNAMED", e);
        }
    }
}
