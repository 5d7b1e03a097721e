/** {@code BPF_BTF_LOAD}, and the fields of a struct that the kernel manages for a program. */
@NullMarked
package dev.bpftwin.verifier.internal.btf;

import org.jspecify.annotations.NullMarked;
