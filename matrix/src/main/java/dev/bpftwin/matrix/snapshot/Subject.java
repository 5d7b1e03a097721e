package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** The kernel that is measured, as each caller sees it. */
record Subject(Function<Caller, Kernel> opener, Consumer<String> progress) {
    static Subject of(Target target) {
        return new Subject(
                caller -> {
                    // Asking for all capabilities would make do without CAP_SYS_ADMIN, and some answers hang on it.
                    Set<Capability> named = EnumSet.noneOf(Capability.class);
                    named.addAll(caller.capabilities());
                    named.remove(Capability.SYSLOG);
                    return Target.parse(target.name(), target.options().withCapabilities(named))
                            .open();
                },
                target.options().progress());
    }

    Kernel as(Caller caller) {
        return opener.apply(caller);
    }
}
