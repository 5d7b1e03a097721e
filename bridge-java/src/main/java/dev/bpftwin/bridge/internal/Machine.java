package dev.bpftwin.bridge.internal;

import java.util.Optional;

/** Where a real kernel runs. A method that returns a number gives a negative errno for a failure. */
public interface Machine extends AutoCloseable {
    /** Returns the machine, as {@code uname -m} prints it. */
    String architecture();

    /** Performs a call, and leaves the outputs in its blocks. */
    int bpf(Call call);

    /** Does the same for another system call. Of the machines that a stub serves, only a VM performs it. */
    int systemCall(SystemCall call);

    /** Closes a file descriptor. It never fails, even on a machine that is lost or closed. */
    void closeDescriptor(int descriptor);

    /**
     * Maps an arena, writes to it and unmaps it. The arena keeps its user address and its pages, and the address is
     * free again for the next object that asks for the same one.
     */
    int fillArena(int descriptor, long address, long size, long offset, byte[] contents);

    /** Returns a file's contents, if it can be read. */
    Optional<byte[]> readFile(String path);

    @Override
    void close();
}
