/**
 * Targets, which are kernels by name, and what the questions put to them share.
 *
 * <p>A {@link dev.bpftwin.matrix.Workload} says what is loaded, and a {@link dev.bpftwin.matrix.Target} where. Each
 * command has a package below this one, with an immutable class of its options, whose {@code run} returns a value.
 *
 * <pre>{@code
 * CheckReport report = Check.DEFAULT.run(Workload.of(Path.of("probe.o")), Target.parse("vm:debian/6.12"));
 * report.results().forEach(result -> System.out.println(result.name() + ": " + result.answer()));
 * }</pre>
 *
 * <p>A target also opens as a plain {@link dev.bpftwin.kernel.Kernel}, for the loader.
 */
@NullMarked
package dev.bpftwin.matrix;

import org.jspecify.annotations.NullMarked;
