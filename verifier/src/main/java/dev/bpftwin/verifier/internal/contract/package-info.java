/** What each helper and kfunc takes and returns, and which programs may call it. */
@NullMarked
package dev.bpftwin.verifier.internal.contract;

import org.jspecify.annotations.NullMarked;
