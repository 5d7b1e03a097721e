package dev.bpftwin.kernels.internal.source;

import dev.bpftwin.kernels.KernelOptions;

/** The name of a distribution's kernel, which may mean several builds. Its text is its usual spelling. */
public interface Query {
    /** Returns what the name starts with, such as {@code debian}. It is also the shelf of the cache. */
    String distribution();

    boolean matches(Build build);

    /** Tells whether its meaning moves on as new builds are published. */
    boolean isMoving();

    /** Returns where to look for the builds that it may mean. */
    Repository repository(KernelOptions options);

    /** Returns the key under which the cache notes the build that it stands for. */
    default String pinKey() {
        return Keys.of(toString());
    }
}
