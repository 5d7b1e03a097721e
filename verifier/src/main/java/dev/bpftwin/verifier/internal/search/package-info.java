/**
 * The order in which paths are walked, and when one need not be. To count and log as the kernel does, the model must
 * save, compare and drop the same states at the same moments.
 */
@NullMarked
package dev.bpftwin.verifier.internal.search;

import org.jspecify.annotations.NullMarked;
