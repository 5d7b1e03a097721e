/** Joins a program and the subprograms that it reaches into one run of instructions. */
@NullMarked
package dev.bpftwin.loader.internal.link;

import org.jspecify.annotations.NullMarked;
