package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Block;
import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.KernelVersion;
import java.nio.file.Path;
import java.util.Arrays;

/** {@code bpf()} and the few other system calls that attaching takes, on this machine or in a VM. */
public class KernelCalls {
    /** Flags for {@link #open}. */
    public static final int READ_ONLY = 0;

    public static final int PATH_ONLY = 0x200000;

    private static final int CLOSE_ON_EXEC = 0x80000;
    private static final int CURRENT_FOLDER = -100;
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCGIFINDEX = 0x8933;
    private static final int INTERFACE_NAME_BYTES = 16;
    private static final int INTERFACE_REQUEST_BYTES = 40;

    private final MachineKernel kernel;

    public KernelCalls(MachineKernel kernel) {
        this.kernel = kernel;
    }

    public MachineKernel kernel() {
        return kernel;
    }

    public boolean isBefore(int major, int minor) {
        return kernel.facts().version().compareTo(new KernelVersion(major, minor, 0)) < 0;
    }

    /** Performs a call that has to succeed. */
    public int require(Call call, String action) {
        return Errors.require(kernel.perform(call), action);
    }

    /** Takes over the file descriptor that a call returned, or throws its error. */
    public Descriptor adopt(long result, String action) {
        return kernel.adopt(Errors.require(result, action));
    }

    /** Returns the result, or the negative errno. */
    public int call(SystemCall call) {
        return kernel.machine().systemCall(call);
    }

    /** Returns a file's text, or nothing if it cannot be read. */
    public String read(String path) {
        return HostFiles.text(kernel.machine().readFile(path));
    }

    public Descriptor open(Path path, int flags) {
        return adopt(
                call(new SystemCall(Syscall.OPENAT)
                        .with(CURRENT_FOLDER)
                        .with(path.toString())
                        .with(flags | CLOSE_ON_EXEC)),
                "cannot open " + path);
    }

    public Descriptor socket(int family, int type, String action) {
        return adopt(call(new SystemCall(Syscall.SOCKET).with(family, type | CLOSE_ON_EXEC)), action);
    }

    /** Asks the kernel, since {@code NetworkInterface} leaves out those that have no address. */
    public int interfaceIndex(String name) {
        byte[] text = SystemCall.terminated(name);
        if (text.length > INTERFACE_NAME_BYTES) {
            throw new IllegalArgumentException("'" + name + "' is too long for the name of a network interface");
        }
        String action = "cannot find the network interface " + name;
        try (Descriptor socket = socket(AF_UNIX, SOCK_DGRAM, action)) {
            SystemCall call = new SystemCall(Syscall.IOCTL).with(socket.number(), SIOCGIFINDEX);
            Block request = call.exchange(Arrays.copyOf(text, INTERFACE_REQUEST_BYTES));
            Errors.require(call(call), action);
            return Words.wrap(request.bytes()).getInt(INTERFACE_NAME_BYTES);
        }
    }
}
