/** What a program may read and write through its context and through pointers to kernel objects. */
@NullMarked
package dev.bpftwin.verifier.internal.access;

import org.jspecify.annotations.NullMarked;
