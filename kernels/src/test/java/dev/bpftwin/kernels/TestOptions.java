package dev.bpftwin.kernels;

import dev.bpftwin.kernel.Capability;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

record TestOptions(Path cache, Optional<URI> mirror, Consumer<String> progress) implements KernelOptions {
    @Override
    public Duration timeout() {
        return USUAL_TIMEOUT;
    }

    @Override
    public Set<Capability> capabilities() {
        return EnumSet.allOf(Capability.class);
    }
}
