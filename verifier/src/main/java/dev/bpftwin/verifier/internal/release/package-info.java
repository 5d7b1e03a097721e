/**
 * From the name of a kernel release to its facts: the one place that knows versions. No rule or table uses this package.
 */
@NullMarked
package dev.bpftwin.verifier.internal.release;

import org.jspecify.annotations.NullMarked;
