package dev.bpftwin.bridge;

/**
 * A way of making system calls from this process. All behave alike, and differ in speed and in what they need.
 *
 * <p>Unless the caller names one, the system property {@code bpftwin.backend} does; without that, the first that works
 * is used, in the order below.
 */
public enum NativeBackend {
    /** The Foreign Function API, on Java 22 and later. */
    FFM,
    /** A library of a few kilobytes from the jar, which is unpacked to a temporary file while it is loaded. */
    JNI,
    /** JNA, if the application has {@code net.java.dev.jna:jna}. */
    JNA,
    /** jnr-ffi, if the application has {@code com.github.jnr:jnr-ffi}. */
    JNR
}
