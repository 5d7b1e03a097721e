/** The {@code matrix} command: programs by targets, held against expectations and a baseline. */
@NullMarked
package dev.bpftwin.matrix.internal.grid;

import org.jspecify.annotations.NullMarked;
