/**
 * Puts each program to two targets, and finds where their verdicts, statistics or logs differ.
 *
 * <pre>{@code
 * Comparison comparison = Compare.DEFAULT.run(workload, Target.parse("host"), Target.parse("model"));
 * System.out.print(comparison.renderDifferences(Format.TABLE));
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.compare;

import org.jspecify.annotations.NullMarked;
