/** The vocabulary that values, contracts and access rules share. */
@NullMarked
package dev.bpftwin.verifier.internal.type;

import org.jspecify.annotations.NullMarked;
