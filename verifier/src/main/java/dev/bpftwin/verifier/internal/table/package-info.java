/** The notation in which the model's facts about helpers, kfuncs and contexts are written. */
@NullMarked
package dev.bpftwin.verifier.internal.table;

import org.jspecify.annotations.NullMarked;
