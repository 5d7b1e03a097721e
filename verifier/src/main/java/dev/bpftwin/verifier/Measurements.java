package dev.bpftwin.verifier;

import java.util.Map;
import java.util.Optional;

/**
 * What was found out about one kernel by asking it. For a {@link ModelKernel}, it takes the place of all that a release's
 * name would tell.
 *
 * @param behaviours whether the kernel has each {@link KernelBehaviour} of that name. One that is left out is unknown, and
 *     a name that the model does not know is ignored
 * @param departures where the kernel offers more or less than its behaviours and config imply: the errno with which it
 *     refuses something, or 0 if it has it. The keys are like {@code program XDP}, {@code program TRACING TRACE_FENTRY},
 *     {@code map ARENA}, {@code helper XDP bpf_xdp_adjust_meta} and {@code kfunc SCHED_CLS bpf_dynptr_slice}
 * @param shortfall in what way the model was seen to differ from the kernel all the same
 */
public record Measurements(
        Map<String, Boolean> behaviours, Map<String, Integer> departures, Optional<String> shortfall) {
    public Measurements {
        behaviours = Map.copyOf(behaviours);
        departures = Map.copyOf(departures);
    }
}
