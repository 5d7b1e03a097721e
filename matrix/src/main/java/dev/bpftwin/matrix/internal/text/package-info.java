/** Reading text as people save it, and writing it so that it stays text. */
@NullMarked
package dev.bpftwin.matrix.internal.text;

import org.jspecify.annotations.NullMarked;
