/** Not API. It is exported only because jnr-ffi implements its interface in a class loader of its own. */
@NullMarked
package dev.bpftwin.bridge.internal.jnr;

import org.jspecify.annotations.NullMarked;
