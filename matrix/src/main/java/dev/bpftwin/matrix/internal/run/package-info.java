/** Puts programs to targets: in parallel, within a deadline, and on past a kernel that is lost. */
@NullMarked
package dev.bpftwin.matrix.internal.run;

import org.jspecify.annotations.NullMarked;
