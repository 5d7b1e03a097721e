/** The abstract state of a program at one point of one path. It knows nothing of the search. */
@NullMarked
package dev.bpftwin.verifier.internal.state;

import org.jspecify.annotations.NullMarked;
