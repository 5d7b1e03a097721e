package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.verifier.ModelKernel;

/**
 * Measures a real kernel, and makes its {@link Twin}. It creates small maps and loads small, fixed programs, and it attaches,
 * runs and pins none. Immutable.
 */
public final class Snapshot {
    /** Lets the name of the kernel's release settle what cannot be measured. */
    public static final Snapshot DEFAULT = new Snapshot(true);

    /** Leaves all that cannot be measured unknown, for a kernel whose name is not to be trusted. */
    public static final Snapshot WITHOUT_DATES = new Snapshot(false);

    private final boolean usesDates;

    private Snapshot(boolean usesDates) {
        this.usesDates = usesDates;
    }

    /**
     * Measures a target, which is opened once for each of a few sets of capabilities.
     *
     * @throws BadInputException if it is a model
     * @throws KernelUnavailableException if it cannot be reached as root, or is lost on the way
     */
    public Twin take(Target target) {
        if (target.isModel()) {
            throw new BadInputException(
                    target.name() + ": a snapshot measures a real kernel; give host, vm:IMAGE or ssh:HOST");
        }
        return new Survey(Subject.of(target), ModelKernel.referenceVersions(), usesDates).run();
    }
}
