/**
 * Loads programs on several targets, judges the results, and reports on programs by kernels.
 *
 * <pre>{@code
 * Grid grid = Matrix.DEFAULT.run(workload, List.of(Target.parse("model:6.1"), Target.parse("vm:debian/6.12")));
 * Files.writeString(Path.of("matrix.html"), grid.render(ReportFormat.HTML));
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.grid;

import org.jspecify.annotations.NullMarked;
