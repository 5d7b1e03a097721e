package dev.bpftwin.matrix;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernels.internal.image.LockedFacts;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import dev.bpftwin.verifier.Measurements;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** The model of a kernel, whose facts are read once however often it is opened. */
final class ModelTarget implements Target {
    private final String name;
    private final Lazy<KernelFacts> facts;
    private final Supplier<Optional<Measurements>> measurements;
    private final TargetOptions options;

    ModelTarget(String name, Supplier<? extends KernelFacts> facts, TargetOptions options) {
        this(name, facts, Optional::empty, options);
    }

    private ModelTarget(
            String name,
            Supplier<? extends KernelFacts> facts,
            Supplier<Optional<Measurements>> measurements,
            TargetOptions options) {
        Targets.requireSuited(name, Kind.MODEL, options);
        this.name = name;
        this.facts = new Lazy<>(() -> LockedFacts.of(facts.get(), options.lockdown()));
        this.measurements = measurements;
        this.options = options;
    }

    static ModelTarget ofTwin(String name, Path file, TargetOptions options) {
        Lazy<TwinFile> twin = new Lazy<>(() -> TwinFile.read(file));
        return new ModelTarget(
                name, () -> twin.get().facts(), () -> Optional.of(twin.get().measurements()), options);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Kind kind() {
        return Kind.MODEL;
    }

    @Override
    public TargetOptions options() {
        return options;
    }

    @Override
    public ModelKernel open() {
        return measurements
                .get()
                .map(measured -> ModelKernel.of(facts.get(), measured, options.capabilities()))
                .orElseGet(() -> ModelKernel.of(facts.get(), options.capabilities()));
    }

    @Override
    public Optional<String> approximation() {
        try (ModelKernel model = open()) {
            return model.approximation();
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
