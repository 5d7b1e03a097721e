/** Not API. Finds out what this machine can do. */
@NullMarked
package dev.bpftwin.matrix.internal.doctor;

import org.jspecify.annotations.NullMarked;
