package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.ForwardingFacts;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Lockdown;

/** The facts of a kernel that was booted with {@code lockdown=}. */
public final class LockedFacts extends ForwardingFacts {
    private final Lockdown level;

    private LockedFacts(KernelFacts base, Lockdown level) {
        super(base);
        this.level = level;
    }

    /**
     * Raises a kernel's lockdown to a level.
     *
     * @throws KernelUnavailableException if it was built without lockdown
     */
    public static KernelFacts of(KernelFacts facts, Lockdown level) {
        if (level == Lockdown.NONE) {
            return facts;
        }
        if (!facts.config()
                .map(config -> config.isBuiltIn("CONFIG_SECURITY_LOCKDOWN_LSM"))
                .orElse(true)) {
            throw new KernelUnavailableException(
                    facts.release() + " cannot be locked down: it was built without CONFIG_SECURITY_LOCKDOWN_LSM",
                    null);
        }
        return new LockedFacts(facts, level.raisedTo(facts.lockdown()));
    }

    @Override
    public Lockdown lockdown() {
        return level;
    }
}
