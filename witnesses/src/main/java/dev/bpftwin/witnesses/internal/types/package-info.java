/** Makes BTF of declarations. */
@NullMarked
package dev.bpftwin.witnesses.internal.types;

import org.jspecify.annotations.NullMarked;
