package dev.bpftwin.kernel;

/**
 * A kernel as one object is to see it: with the modules that the object needs, and no others.
 *
 * @param kernel takes the commands, and shares its descriptors with the kernel that made this scope; do not close it
 * @param facts has the modules that were loaded and their symbols, and {@linkplain KernelFacts#whyNotLoaded says why}
 *     any other was not
 * @param release lets the modules go
 */
public record ModuleScope(Kernel kernel, KernelFacts facts, Runnable release) implements AutoCloseable {
    /** Returns the scope of a kernel that stays as it is. */
    public static ModuleScope of(Kernel kernel) {
        return new ModuleScope(kernel, kernel.facts(), () -> {});
    }

    @Override
    public void close() {
        release.run();
    }
}
