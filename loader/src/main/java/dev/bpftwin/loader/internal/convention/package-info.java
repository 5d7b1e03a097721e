/** From an object as it is written to the one that its loader and its application would submit. */
@NullMarked
package dev.bpftwin.loader.internal.convention;

import org.jspecify.annotations.NullMarked;
