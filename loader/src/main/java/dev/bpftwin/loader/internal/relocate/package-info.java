/** CO-RE: answers an object's questions about the kernel's types, and writes the answers into its instructions. */
@NullMarked
package dev.bpftwin.loader.internal.relocate;

import org.jspecify.annotations.NullMarked;
