/**
 * Kernels by name.
 *
 * <pre>{@code
 * try (Kernel kernel = Target.parse("vm:debian/6.12").open()) {
 *     System.out.println(kernel.facts().release());
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix;

import org.jspecify.annotations.NullMarked;
