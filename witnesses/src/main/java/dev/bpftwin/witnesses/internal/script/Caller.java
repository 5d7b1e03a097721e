package dev.bpftwin.witnesses.internal.script;

import dev.bpftwin.kernel.Capability;
import java.util.Set;

/** Who loads. Each costs a boot, so there are few. */
public enum Caller {
    ROOT(Capability.values()),
    /** A networking daemon: it lacks {@code CAP_PERFMON}, and so is held to the rules on leaks and speculation. */
    NETWORK(Capability.BPF, Capability.NET_ADMIN),
    /** A tracer: it lacks {@code CAP_NET_ADMIN}. */
    TRACER(Capability.BPF, Capability.PERFMON),
    NOBODY;

    @SuppressWarnings("ImmutableEnumChecker") // Made by Set.of.
    private final Set<Capability> capabilities;

    Caller(Capability... capabilities) {
        this.capabilities = Set.of(capabilities);
    }

    public Set<Capability> capabilities() {
        return capabilities;
    }
}
