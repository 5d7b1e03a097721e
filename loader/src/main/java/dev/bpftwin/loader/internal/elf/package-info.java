/** Reads a compiler's ELF object into the loader's model. Nothing here knows of a kernel. */
@NullMarked
package dev.bpftwin.loader.internal.elf;

import org.jspecify.annotations.NullMarked;
