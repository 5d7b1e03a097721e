/** Attaches loaded programs in a VM and detaches them again, to learn what a kernel refuses only then. */
@NullMarked
package dev.bpftwin.matrix.internal.attach;

import org.jspecify.annotations.NullMarked;
