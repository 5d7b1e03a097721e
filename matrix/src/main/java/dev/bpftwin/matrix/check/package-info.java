/**
 * Loads programs on one target, and lists the results as veristat does.
 *
 * <pre>{@code
 * CheckReport report = Check.DEFAULT.run(workload, Target.parse("model:6.12"));
 * System.out.print(Listing.builder().columns("prog,verdict,insns").build().render(report));
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.check;

import org.jspecify.annotations.NullMarked;
