/** All that differs between kernels. Rules ask for a behaviour by name, and never compare versions. */
@NullMarked
package dev.bpftwin.verifier.internal.profile;

import org.jspecify.annotations.NullMarked;
