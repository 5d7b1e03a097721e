/** {@code BPF_MAP_CREATE}, and what a map holds that bears on later loads. */
@NullMarked
package dev.bpftwin.verifier.internal.map;

import org.jspecify.annotations.NullMarked;
