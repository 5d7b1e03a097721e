/** The requests with which a kernel is measured. */
@NullMarked
package dev.bpftwin.witnesses.internal;

import org.jspecify.annotations.NullMarked;
