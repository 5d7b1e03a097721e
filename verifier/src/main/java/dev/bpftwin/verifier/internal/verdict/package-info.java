/** How a rule says no, and the log that it writes on the way. */
@NullMarked
package dev.bpftwin.verifier.internal.verdict;

import org.jspecify.annotations.NullMarked;
