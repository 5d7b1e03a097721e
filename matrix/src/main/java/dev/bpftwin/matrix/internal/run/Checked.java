package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.matrix.internal.result.Result;
import java.util.List;
import java.util.Optional;

/** A result with its bulky parts, which a run lets go of before the next program. */
public record Checked(Result result, Log log, Optional<Rejection> rejection, List<String> warnings) {}
