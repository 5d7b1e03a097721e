/** What a tracing, LSM, extension or struct_ops program attaches to, and whether it may. */
@NullMarked
package dev.bpftwin.verifier.internal.attach;

import org.jspecify.annotations.NullMarked;
