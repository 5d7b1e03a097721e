/** The {@code check} command, which has veristat's filters, sorting, tables and files. */
@NullMarked
package dev.bpftwin.matrix.internal.veristat;

import org.jspecify.annotations.NullMarked;
