/**
 * Loads, attaches and reads BPF programs on this machine, with no libbpf or compiler.
 *
 * <pre>{@code
 * try (Bpf bpf = Bpf.open()) {
 *     BpfObject object = bpf.load(ObjectSpec.read(Path.of("opens.o")));
 *     object.program("on_open").attach();
 *     object.map("events").ringBuffer().run(event -> System.out.println(event.getString(0, 256)));
 * }
 * }</pre>
 *
 * <p>Everything that can be closed is thread-safe, may be closed twice, and throws {@link IllegalStateException} when it
 * is used after that. Closing a {@link dev.bpftwin.host.Bpf} closes all that came from it. Nothing here prints or starts
 * a thread.
 *
 * <p>What the kernel refuses is a {@link dev.bpftwin.kernel.BpfException}: an {@link
 * dev.bpftwin.host.UnsupportedException} if it lacks something, a {@link dev.bpftwin.host.NotPermittedException} if
 * this process may not, a {@link dev.bpftwin.host.BadProgramException} if the program is wrong, and otherwise the plain
 * class, with the errno.
 */
@NullMarked
package dev.bpftwin.host;

import org.jspecify.annotations.NullMarked;
