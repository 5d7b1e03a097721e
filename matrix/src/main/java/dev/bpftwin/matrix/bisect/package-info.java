/**
 * Finds the first of several targets whose answer differs from the first one's.
 *
 * <pre>{@code
 * Bisection found = Bisect.DEFAULT.run(workload, List.of(Target.parse("model:6.1"), Target.parse("model:6.12")));
 * found.firstChanged().ifPresent(probe -> System.out.println(probe.target().name() + ": " + found.decidedBy()));
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.bisect;

import org.jspecify.annotations.NullMarked;
