package dev.bpftwin.verifier;

import dev.bpftwin.kernel.ForwardingFacts;
import dev.bpftwin.kernel.KernelFacts;

/** The facts of the modelled kernel, but that the model runs no programs. */
final class ModelFacts extends ForwardingFacts {
    ModelFacts(KernelFacts real) {
        super(real);
    }

    @Override
    public boolean runsPrograms() {
        return false;
    }
}
