package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Backend;
import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelVersion;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/** This machine's kernel: {@code bpf()}, and the few other system calls that attaching and reading take. */
public final class Linux {
    /** Flags for {@link #open}. */
    public static final int READ_ONLY = 0;

    public static final int PATH_ONLY = 0x200000;

    private static final int CLOSE_ON_EXEC = 0x80000;
    private static final int CURRENT_FOLDER = -100;
    private static final int DUPLICATE = 1030;
    private static final int FIRST_FREE = 3;
    private static final int READ = 1;
    private static final int READ_WRITE = 3;
    private static final int SHARED = 1;
    private static final int PRIVATE_ANONYMOUS = 0x22;
    private static final int SMALLEST_PAGE = 4096;
    private static final int LARGEST_PAGE = 65536;
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCGIFINDEX = 0x8933;
    private static final int INTERFACE_NAME_BYTES = 16;
    private static final int INTERFACE_REQUEST_BYTES = 40;

    private final Backend backend;
    private final MachineKernel kernel;
    private final int pageSize;

    public Linux(Backend backend) {
        this.backend = backend;
        kernel = HostAccess.open(backend);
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

    public MachineKernel kernel() {
        return kernel;
    }

    Backend backend() {
        return backend;
    }

    public int pageSize() {
        return pageSize;
    }

    public boolean isBefore(int major, int minor) {
        return kernel.facts().version().compareTo(new KernelVersion(major, minor, 0)) < 0;
    }

    /** Returns the result, or the negative errno. */
    public long call(Syscall call, long a, long b, long c, long d, long e) {
        return backend.syscall(call.number(), a, b, c, d, e, 0);
    }

    /** Performs a call that has to succeed. */
    public int require(Call call, String action) {
        return Errors.require(kernel.perform(call), action);
    }

    /** Takes over the file descriptor that a call returned, or throws its error. */
    public Descriptor adopt(long result, String action) {
        return kernel.adopt(Errors.require(result, action));
    }

    public Descriptor open(Path path, int flags) {
        try (Memory name = copy(text(path))) {
            return adopt(
                    call(Syscall.OPENAT, CURRENT_FOLDER, name.address(), flags | CLOSE_ON_EXEC, 0, 0),
                    "cannot open " + path);
        }
    }

    public Descriptor duplicateMap(int map) {
        return kernel.adoptMap(
                Errors.require(call(Syscall.FCNTL, map, DUPLICATE, FIRST_FREE, 0, 0), "cannot share a map"));
    }

    /** Asks the kernel, since {@code NetworkInterface} leaves out those that have no address. */
    public int interfaceIndex(String name) {
        byte[] text = text(name);
        if (text.length > INTERFACE_NAME_BYTES) {
            throw new IllegalArgumentException("'" + name + "' is too long for the name of a network interface");
        }
        String action = "cannot find the network interface " + name;
        try (Descriptor socket = adopt(call(Syscall.SOCKET, AF_UNIX, SOCK_DGRAM | CLOSE_ON_EXEC, 0, 0, 0), action);
                Memory request = copy(Arrays.copyOf(text, INTERFACE_REQUEST_BYTES))) {
            Errors.require(call(Syscall.IOCTL, socket.number(), SIOCGIFINDEX, request.address(), 0, 0), action);
            return request.bytes().getInt(INTERFACE_NAME_BYTES);
        }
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
        String text = value.toString();
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("a name cannot contain NUL");
        }
        return (text + '\0').getBytes(StandardCharsets.UTF_8);
    }
}
