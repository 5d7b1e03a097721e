/**
 * Runs JUnit Jupiter tests on several kernels.
 *
 * <pre>{@code
 * @KernelTest({"vm:debian/6.1", "vm:debian/6.12", "model:6.18"})
 * void filterLoads(TestKernel kernel) {
 *     kernel.assertThat(Path.of("filter.o")).isAccepted().isWithinInstructions(10_000);
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.junit;

import org.jspecify.annotations.NullMarked;
