/**
 * Real kernels, through the {@code bpf()} system call.
 *
 * <pre>{@code
 * try (SyscallKernel kernel = SyscallKernel.host();
 *         Outcome outcome = kernel.loadProgram(load)) {
 *     int action = kernel.testRun(outcome.descriptor(), TestRun.of(packet)).returnValue();
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.bridge;

import org.jspecify.annotations.NullMarked;
