/** Sets global variables from text, by way of their types. */
@NullMarked
package dev.bpftwin.loader.internal.preset;

import org.jspecify.annotations.NullMarked;
