package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Backend;
import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import java.nio.ByteOrder;

/** This machine's kernel: all that works on any, and the calls that share memory with it. */
public final class Linux extends KernelCalls {
    private static final int DUPLICATE = 1030;
    private static final int FIRST_FREE = 3;
    private static final int READ = 1;
    private static final int READ_WRITE = 3;
    private static final int SHARED = 1;
    private static final int PRIVATE_ANONYMOUS = 0x22;
    private static final int SMALLEST_PAGE = 4096;
    private static final int LARGEST_PAGE = 65536;

    private final Backend backend;
    private final int pageSize;

    public Linux(Backend backend) {
        super(HostAccess.open(backend));
        this.backend = backend;
        int size = SMALLEST_PAGE;
        // Advice about no bytes does nothing, except fail if the address is not a page's.
        while (size < LARGEST_PAGE && isMisaligned(size)) {
            size *= 2;
        }
        pageSize = size;
    }

    private boolean isMisaligned(int address) {
        return call(Syscall.MADVISE, address, 0, 0, 0, 0) == -Errno.EINVAL;
    }

    Backend backend() {
        return backend;
    }

    public int pageSize() {
        return pageSize;
    }

    /** Returns the result, or the negative errno. */
    public long call(Syscall call, long a, long b, long c, long d, long e) {
        return backend.syscall(call.number(), a, b, c, d, e, 0);
    }

    public Descriptor duplicateMap(int map) {
        return kernel().adoptMap(
                        Errors.require(call(Syscall.FCNTL, map, DUPLICATE, FIRST_FREE, 0, 0), "cannot share a map"));
    }

    /** Returns zeroed memory. */
    public Memory allocate(int size) {
        return mapping(-1, 0, Math.max(size, 1), READ_WRITE, PRIVATE_ANONYMOUS);
    }

    public Memory copy(byte[] contents) {
        Memory memory = allocate(contents.length);
        memory.bytes().put(0, contents);
        return memory;
    }

    public Memory mapReadOnly(int descriptor, long offset, int size) {
        return mapping(descriptor, offset, size, READ, SHARED);
    }

    public Memory mapWritable(int descriptor, long offset, int size) {
        return mapping(descriptor, offset, size, READ_WRITE, SHARED);
    }

    private Memory mapping(int descriptor, long offset, int size, int protection, int flags) {
        long address = backend.syscall(Syscall.MMAP.number(), 0, size, protection, flags, descriptor, offset);
        if (address < 0) {
            throw Errors.of("cannot map " + size + " bytes", (int) -address);
        }
        return new Memory(this, address, backend.view(address, size).order(ByteOrder.nativeOrder()));
    }

    void unmap(long address, int size) {
        call(Syscall.MUNMAP, address, size, 0, 0, 0);
    }

    /** Returns a string as C has it. */
    public static byte[] text(Object value) {
        return SystemCall.terminated(value.toString());
    }
}
