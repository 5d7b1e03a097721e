package dev.bpftwin.host.internal;

import dev.bpftwin.host.BadProgramException;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.Support;
import dev.bpftwin.host.UnsupportedException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.LoadException;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Stage;
import java.util.regex.Pattern;

/** Works out whose fault a failed load is: the kernel's, the privileges' or the program's. */
public final class LoadFailures {
    /** What the verifier says of code that it would take from a process with more capabilities. */
    private static final Pattern PRIVILEGED = Pattern.compile("!root|CAP_|prohibited|leaks addr|unpriv");

    /** A call that the loader put in place of something missing, or a helper or instruction from a later kernel. */
    private static final Pattern TOO_NEW = Pattern.compile("invalid func |unknown opcode |uses reserved fields");

    private LoadFailures() {}

    public static BpfException classify(LoadException failure, ObjectSpec spec, Features features) {
        String message = String.valueOf(failure.getMessage());
        // A load with no verdict lacks something of the kernel, such as a module that is not loaded.
        int errno = failure.errno() == 0 ? Errno.ESRCH : failure.errno();
        if (isShortage(errno) && failure.log().isEmpty()) {
            BpfException shortage = new BpfException("cannot load " + spec.name(), errno);
            shortage.initCause(failure);
            return shortage;
        }
        if (isAboutPrivileges(failure)) {
            return new NotPermittedException(message + "; " + privilegeAdvice(), errno, failure);
        }
        if (failure.stage() == Stage.VERIFIER && failure.log().isEmpty()) {
            return new UnsupportedException(
                    message + ", before the verifier ran: this kernel lacks its type, attach type or flags",
                    errno,
                    failure);
        }
        return isAboutTheKernel(failure, spec, features)
                ? new UnsupportedException(message, errno, failure)
                : new BadProgramException(message, errno, failure.log(), failure);
    }

    private static String privilegeAdvice() {
        return Features.capabilities().contains(Capability.SYS_ADMIN)
                ? "the process has CAP_SYS_ADMIN, so look for a policy: seccomp, lockdown or a security module"
                : "most programs need CAP_BPF, with CAP_PERFMON for tracing or CAP_NET_ADMIN for networks";
    }

    private static boolean isShortage(int errno) {
        return errno == Errno.ENOMEM || errno == Errno.EMFILE || errno == Errno.ENFILE;
    }

    private static boolean isAboutPrivileges(LoadException failure) {
        if (failure.log().isEmpty()) {
            return failure.errno() == Errno.EPERM || failure.errno() == Errno.EACCES;
        }
        String reason = String.valueOf(failure.getMessage());
        return !Features.mayTrace()
                && (failure.errno() == Errno.EPERM
                        || PRIVILEGED.matcher(reason).find()
                        || Features.NO_SUCH_HELPER.matcher(reason).find());
    }

    private static boolean isAboutTheKernel(LoadException failure, ObjectSpec spec, Features features) {
        if (failure.errno() == Errno.EOPNOTSUPP || failure.errno() == Errno.ENOTSUPP) {
            return true;
        }
        return switch (failure.stage()) {
            case OBJECT -> false;
            case RELOCATION -> !failure.lacksTarget();
            case BTF -> true;
            case MAP -> spec.maps().stream().anyMatch(map -> map.autocreate() && isTooNew(map.definition(), features));
            case VERIFIER, ATTACH -> TOO_NEW.matcher(failure.log()).find();
        };
    }

    private static boolean isTooNew(MapCreate map, Features features) {
        return ((map.flags() & MapCreate.LINK) != 0 && features.linux().isBefore(6, 4))
                || MapType.of(map.type()).map(features::of).orElse(Support.NO) == Support.NO;
    }
}
