package dev.bpftwin.junit;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.verifier.ModelKernel;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The kernel that a test runs on. Other tests share it, so close what you create in it, and leave it open. */
public final class TestKernel {
    private final Target target;
    private final Kernel kernel;
    private final Loader loader;
    private final Set<Capability> capabilities;
    private @Nullable ModelKernel model;
    private @Nullable Loader modelLoader;

    TestKernel(Target target, Kernel kernel, Set<Capability> capabilities) {
        this.target = target;
        this.kernel = kernel;
        loader = Loader.on(kernel);
        this.capabilities = capabilities;
    }

    /** Returns its target. */
    public Target target() {
        return target;
    }

    /** Returns the kernel itself. Unless it is a model, it is a {@link dev.bpftwin.bridge.SyscallKernel}. */
    public Kernel kernel() {
        return kernel;
    }

    /** Returns a loader for it. */
    public Loader loader() {
        return loader;
    }

    /** Returns the model of this very kernel: its version, config, types and capabilities. */
    public synchronized ModelKernel model() {
        if (model == null) {
            model = ModelKernel.of(kernel.facts(), capabilities);
        }
        return model;
    }

    synchronized Loader modelLoader() {
        if (modelLoader == null) {
            modelLoader = Loader.on(model());
        }
        return modelLoader;
    }

    /** Starts assertions about every program of an object file. */
    public ProgramsAssert assertThat(Path object) {
        return assertThat(ObjectSpec.read(object));
    }

    /** Starts assertions about every program of an object file, loaded with these options but for their log. */
    public ProgramsAssert assertThat(Path object, LoadOptions options) {
        return assertThat(ObjectSpec.read(object), options);
    }

    /** Starts assertions about every program of an object. */
    public ProgramsAssert assertThat(ObjectSpec object) {
        return assertThat(object, LoadOptions.DEFAULT);
    }

    /** Starts assertions about every program of an object, loaded with these options but for their log. */
    public ProgramsAssert assertThat(ObjectSpec object, LoadOptions options) {
        return ProgramsAssert.ofAll(this, object, options);
    }

    @Override
    public String toString() {
        return target.name();
    }
}
