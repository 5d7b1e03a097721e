package dev.bpftwin.matrix;

import dev.bpftwin.kernel.Kernel;
import java.util.function.Supplier;

/** A target that a real kernel answers for. */
record RealTarget(String name, Target.Kind kind, TargetOptions options, Supplier<Kernel> opener) implements Target {
    RealTarget {
        Targets.requireSuited(name, kind, options);
    }

    @Override
    public Kernel open() {
        return opener.get();
    }

    @Override
    public String toString() {
        return name;
    }
}
