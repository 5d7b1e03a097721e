/** The files that a command is given: objects, C and assembly. */
@NullMarked
package dev.bpftwin.matrix.internal.input;

import org.jspecify.annotations.NullMarked;
