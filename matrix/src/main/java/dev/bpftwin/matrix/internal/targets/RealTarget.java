package dev.bpftwin.matrix.internal.targets;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import java.util.function.Supplier;

/** A target that a real kernel answers for. */
public record RealTarget(String name, Target.Kind kind, Supplier<Kernel> opener) implements Target {
    @Override
    public Kernel open() {
        return opener.get();
    }

    @Override
    public String toString() {
        return name;
    }
}
