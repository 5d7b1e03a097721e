/**
 * Loads programs on a target, and diagnoses each one that it rejects. For a log, or a load of your own, use
 * {@link dev.bpftwin.explain.Diagnosis}.
 *
 * <pre>{@code
 * for (Explanation explanation : Explain.DEFAULT.run(workload, Target.parse("model:6.12")).explanations()) {
 *     explanation.diagnosis().ifPresent(diagnosis -> System.out.println(diagnosis.fix()));
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.explain;

import org.jspecify.annotations.NullMarked;
