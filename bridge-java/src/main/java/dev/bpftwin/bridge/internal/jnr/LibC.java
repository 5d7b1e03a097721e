package dev.bpftwin.bridge.internal.jnr;

/** The C library's {@code syscall}. jnr-ffi passes up to six arguments in registers, hence the short form. */
public interface LibC {
    long syscall(long number, long a, long b, long c);

    long syscall(long number, long a, long b, long c, long d, long e, long f);
}
