/** A matrix's results in each form that people and CI systems read. */
@NullMarked
package dev.bpftwin.matrix.internal.report;

import org.jspecify.annotations.NullMarked;
