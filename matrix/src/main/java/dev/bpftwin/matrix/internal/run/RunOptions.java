package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.loader.LoadOptions;
import java.time.Duration;

/**
 * What is the same for every load of a run.
 *
 * @param load the loader's options, but for the log, which each load names
 * @param timeout the deadline of a load on the host or a model; other targets keep their own
 * @param jobs how many objects to work on at once; 0 leaves it to the target
 */
public record RunOptions(LoadOptions load, Duration timeout, int jobs) {
    /** Two minutes for each load, after veristat's fix-ups. */
    public static final RunOptions DEFAULT =
            new RunOptions(LoadOptions.builder().veristatFixups(true).build(), Duration.ofMinutes(2), 0);

    /** Returns the request for a whole log at a level, with the statistics that every result needs. */
    public static LogRequest log(int level) {
        return LogRequest.level(level | LogRequest.STATISTICS);
    }
}
