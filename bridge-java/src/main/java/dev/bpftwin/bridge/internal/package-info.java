/**
 * Not API. {@code MachineKernel} turns requests into {@code Call}s, laid out by {@code Field}, and a {@code Machine}
 * performs them: {@code LocalMachine} through a native {@code Backend}, {@code StubMachine} through the stub.
 */
@NullMarked
package dev.bpftwin.bridge.internal;

import org.jspecify.annotations.NullMarked;
