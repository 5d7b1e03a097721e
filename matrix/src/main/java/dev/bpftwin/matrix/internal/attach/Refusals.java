package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Lockdown;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ProgramSpec;

/** The kernel writes no log when it refuses to attach. These are the usual causes of each error. */
final class Refusals {
    private static final int EADDRNOTAVAIL = 99;

    private Refusals() {}

    /** Returns the end of a reason, or the empty string. */
    static String cause(ProgramSpec program, int errno, Lockdown lockdown) {
        ProgramType type = program.type();
        boolean raw = type == ProgramType.RAW_TRACEPOINT || type == ProgramType.RAW_TRACEPOINT_WRITABLE;
        if (errno == Errno.EACCES && type == ProgramType.TRACEPOINT) {
            return "; it reads past the tracepoint's last field";
        }
        if (errno == Errno.EINVAL && raw) {
            return "; it reads past the tracepoint's last argument, or writes where it may not";
        }
        if (errno == Errno.EPERM && type == ProgramType.KPROBE && lockdown == Lockdown.CONFIDENTIALITY) {
            return "; lockdown forbids kprobes";
        }
        if (errno == EADDRNOTAVAIL && type == ProgramType.KPROBE) {
            return "; several functions have that name";
        }
        if (errno == Errno.EEXIST && type == ProgramType.STRUCT_OPS) {
            return "; the kernel already has one of that name";
        }
        return "";
    }
}
