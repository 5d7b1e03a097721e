/**
 * Finds out before the walk which stack slots may still be read. It follows the addresses of frames through registers,
 * spills and calls, notes what each instruction reads and writes through them, and solves that backwards.
 */
@NullMarked
package dev.bpftwin.verifier.internal.stackuse;

import org.jspecify.annotations.NullMarked;
