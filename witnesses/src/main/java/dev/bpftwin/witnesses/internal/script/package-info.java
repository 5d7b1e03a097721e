/** Scripts: assembly with types, which goes to a kernel as it stands. docs/testing.md has the notation. */
@NullMarked
package dev.bpftwin.witnesses.internal.script;

import org.jspecify.annotations.NullMarked;
