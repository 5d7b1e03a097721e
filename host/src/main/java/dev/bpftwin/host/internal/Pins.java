package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Names in the BPF file system.
 *
 * @param folder the descriptor that names are relative to, or {@link #NO_FOLDER}
 */
public record Pins(Linux linux, int folder) {
    public static final int NO_FOLDER = -1;

    public void pin(int descriptor, String name) {
        Call call = call(Command.OBJ_PIN, name);
        call.attr().set(Field.PIN_FD, descriptor);
        int result = linux.kernel().perform(call);
        String hint = result == -Errno.EPERM ? " (it has to be in a BPF file system, and have no dot in its name)" : "";
        require(result, "cannot pin at " + name + hint);
    }

    /** Opens what is pinned, which has to be a {@code map}, a {@code prog} or a {@code link}. */
    public Descriptor get(String name, String kind) {
        int number = require(linux.kernel().perform(call(Command.OBJ_GET, name)), "cannot get " + name);
        try {
            // No bpf() command tells what a descriptor is. This ends in bpf-map, bpf-prog or bpf_link.
            String found =
                    Files.readSymbolicLink(Path.of("/proc/self/fd/" + number)).toString();
            if (!found.endsWith(kind)) {
                throw new BadInputException(name + ": expected a " + kind + ", and found " + found);
            }
            return kind.equals("map")
                    ? linux.kernel().adoptMap(number)
                    : linux.kernel().adopt(number);
        } catch (IOException | RuntimeException e) {
            linux.call(Syscall.CLOSE, number, 0, 0, 0, 0);
            throw e instanceof RuntimeException unchecked
                    ? unchecked
                    : new UnsupportedException("cannot tell what " + name + " is without /proc", Errno.ENOENT, e);
        }
    }

    private Call call(Command command, String name) {
        Call call = new Call(command);
        call.input(Field.PIN_PATH, Linux.text(name));
        if (folder != NO_FOLDER) {
            call.attr().set(Field.PIN_FLAGS, MapCreate.PATH_FD).set(Field.PIN_PATH_FD, folder);
        }
        return call;
    }

    private int require(int result, String action) {
        if (result == -Errno.EINVAL && folder != NO_FOLDER && linux.isBefore(6, 5)) {
            throw new UnsupportedException(action + ": a name within a folder needs Linux 6.5", Errno.EINVAL, null);
        }
        return Errors.require(result, action);
    }
}
