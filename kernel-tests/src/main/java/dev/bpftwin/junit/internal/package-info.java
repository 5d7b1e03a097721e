/** Not API. */
@NullMarked
package dev.bpftwin.junit.internal;

import org.jspecify.annotations.NullMarked;
