/** What each instruction demands of the state, and what it does to it. */
@NullMarked
package dev.bpftwin.verifier.internal.step;

import org.jspecify.annotations.NullMarked;
