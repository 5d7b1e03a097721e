package dev.bpftwin.matrix;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.Sandbox;
import java.util.Optional;

/**
 * A kernel by name, such as {@code host}, {@code model:6.12}, {@code vm:debian/6.1} or {@code ssh:HOST}. It holds
 * nothing that needs closing, and is safe for use by several threads.
 */
public interface Target {
    /** What answers for a target. */
    enum Kind {
        /** This machine's kernel. One open kernel serves many threads at once. */
        HOST,
        /** The reference verifier. One open kernel serves many threads at once. */
        MODEL,
        /** A virtual machine. Each open kernel is a new one, and takes one command at a time. */
        VM,
        /** A running machine. Each open kernel is a new connection, and takes one command at a time. */
        REMOTE
    }

    /**
     * Reads a target's name. Nothing is downloaded, booted or contacted before {@link #open}.
     *
     * @throws BadInputException if it names no target, or a file that is not there
     */
    static Target parse(String name, TargetOptions options) {
        return Targets.parse(name, options);
    }

    /** Reads a target's name, with the default options. */
    static Target parse(String name) {
        return parse(name, TargetOptions.defaults());
    }

    /** Returns the kernel that a sandbox runs on, such as that of a container engine. */
    static Target hostIn(Sandbox sandbox, TargetOptions options) {
        return Targets.hostIn(sandbox, options);
    }

    /**
     * Returns a VM under software emulation in a sandbox that has QEMU on its path.
     *
     * @param kernel what would follow {@code vm:}, such as {@code debian/6.12}
     */
    static Target vmIn(Sandbox sandbox, String kernel, TargetOptions options) {
        return Targets.vmIn(sandbox, kernel, options);
    }

    /** Returns the name as it was given, without spaces around it. */
    String name();

    /** Returns what answers for it. */
    Kind kind();

    /** Returns the options that it is opened with. */
    default TargetOptions options() {
        return TargetOptions.defaults();
    }

    /**
     * Opens the kernel, which the caller closes. After a {@link KernelUnavailableException} from that kernel, close it
     * and open the target again.
     *
     * @throws KernelUnavailableException if it cannot be reached; the message says what would help
     * @throws BadInputException if its image cannot be used, or no such build exists
     */
    Kernel open();

    /** Tells whether the reference verifier answers for it. */
    default boolean isModel() {
        return kind() == Kind.MODEL;
    }

    /** Tells whether it is the model of a kernel that has no profile of its own. It may fail as {@link #open} does. */
    default boolean isApproximate() {
        return approximation().isPresent();
    }

    /** Returns in what way its answers are approximate, if they are. It may fail as {@link #open} does. */
    default Optional<String> approximation() {
        return Optional.empty();
    }
}
