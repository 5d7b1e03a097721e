/** Takes an object into one kernel, creating each part when the first program needs it. */
@NullMarked
package dev.bpftwin.loader.internal.load;

import org.jspecify.annotations.NullMarked;
