/** The {@code explain} command: a rejection as a compiler would report it. */
@NullMarked
package dev.bpftwin.matrix.internal.explain;

import org.jspecify.annotations.NullMarked;
