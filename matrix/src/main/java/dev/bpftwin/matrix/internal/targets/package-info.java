/** Not API. The kinds of target, and the reading of their names. */
@NullMarked
package dev.bpftwin.matrix.internal.targets;

import org.jspecify.annotations.NullMarked;
