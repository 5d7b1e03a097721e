/** What is checked and worked out from the instructions alone, before and after the walk along their paths. */
@NullMarked
package dev.bpftwin.verifier.internal.code;

import org.jspecify.annotations.NullMarked;
