/** Not API. */
@NullMarked
package dev.bpftwin.host.internal;

import org.jspecify.annotations.NullMarked;
