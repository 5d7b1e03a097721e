/**
 * Shrinks a program that one target rejects, or that two disagree on, to a few lines of assembly.
 *
 * <pre>{@code
 * Files.writeString(Path.of("reduced.s"), Reduce.DEFAULT.run(workload, Target.parse("model:6.12")).render());
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.reduce;

import org.jspecify.annotations.NullMarked;
