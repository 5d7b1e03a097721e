/** What every instruction's rules work with: the running state, and their few requests to the search. */
@NullMarked
package dev.bpftwin.verifier.internal.machine;

import org.jspecify.annotations.NullMarked;
