/** The log as a rendering of what the walk does. Nothing is formatted unless the level asks for it. */
@NullMarked
package dev.bpftwin.verifier.internal.trace;

import org.jspecify.annotations.NullMarked;
