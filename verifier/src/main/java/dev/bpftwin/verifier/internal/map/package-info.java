/** A map, as far as it bears on later loads. */
@NullMarked
package dev.bpftwin.verifier.internal.map;

import org.jspecify.annotations.NullMarked;
