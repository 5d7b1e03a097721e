/**
 * Calls and returns. Helpers and kfuncs each have a gate that says which values a kind of argument admits; what the
 * argument then means is checked in one place, {@link dev.bpftwin.verifier.internal.call.Arguments}.
 */
@NullMarked
package dev.bpftwin.verifier.internal.call;

import org.jspecify.annotations.NullMarked;
