/** Which bytes a program may read and write through each kind of pointer, and what it finds there. */
@NullMarked
package dev.bpftwin.verifier.internal.memory;

import org.jspecify.annotations.NullMarked;
