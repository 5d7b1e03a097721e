/** The verifier's driver. Nothing here or below is API. */
@NullMarked
package dev.bpftwin.verifier.internal;

import org.jspecify.annotations.NullMarked;
