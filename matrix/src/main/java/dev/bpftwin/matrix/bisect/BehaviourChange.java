package dev.bpftwin.matrix.bisect;

import dev.bpftwin.verifier.KernelBehaviour;

/**
 * A behaviour in which two models differ.
 *
 * @param added true if the later model has it and the earlier lacks it; false for the reverse
 */
public record BehaviourChange(KernelBehaviour behaviour, boolean added) {
    @Override
    public String toString() {
        return behaviour.name() + (added ? " (added): " : " (removed): ") + behaviour.description();
    }
}
