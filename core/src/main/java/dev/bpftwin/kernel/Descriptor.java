package dev.bpftwin.kernel;

/** A kernel's handle on a map, a program or BTF. Closing it twice is harmless. */
public interface Descriptor extends AutoCloseable {
    /**
     * Returns the file descriptor, as instructions and map values carry it.
     *
     * @throws IllegalStateException if it is closed
     */
    int number();

    @Override
    void close();
}
