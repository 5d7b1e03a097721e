/** Says what this machine can do, and how to get the rest. */
@NullMarked
package dev.bpftwin.matrix.doctor;

import org.jspecify.annotations.NullMarked;
