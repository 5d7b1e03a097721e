/** What a register or a stack slot may hold, and the arithmetic of what is known about it. All is immutable. */
@NullMarked
package dev.bpftwin.verifier.internal.value;

import org.jspecify.annotations.NullMarked;
