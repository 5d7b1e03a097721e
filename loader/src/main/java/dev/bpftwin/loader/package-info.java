/**
 * Reads BPF objects, and loads them into any {@link dev.bpftwin.kernel.Kernel}.
 *
 * <p>An {@link dev.bpftwin.loader.ObjectSpec} is immutable, and the same on every host. A {@link
 * dev.bpftwin.loader.Loader} turns it into a {@link dev.bpftwin.loader.LiveObject}, which belongs to one kernel:
 *
 * <pre>{@code
 * ObjectSpec spec = ObjectSpec.read(Path.of("filter.o")).withPresets(List.of(Preset.parse("port = 22")));
 * try (LiveObject live = Loader.on(kernel).load(spec, LoadOptions.DEFAULT)) {
 *     Descriptor program = live.program("drop_port");
 * }
 * }</pre>
 *
 * <p>{@link dev.bpftwin.loader.Loader#check} gives each program's verdict instead, and keeps nothing.
 */
@NullMarked
package dev.bpftwin.loader;

import org.jspecify.annotations.NullMarked;
