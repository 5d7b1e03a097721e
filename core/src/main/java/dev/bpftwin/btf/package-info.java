/**
 * The BPF Type Format. {@link dev.bpftwin.btf.Btf#parse} indexes a blob once, and types are decoded on demand:
 *
 * <pre>{@code
 * Btf btf = Btf.read(Path.of("/sys/kernel/btf/vmlinux"));
 * int id = btf.find("task_struct", BtfKind.STRUCT).orElseThrow();
 * BtfType.Composite task = (BtfType.Composite) btf.type(id);
 * }</pre>
 */
@NullMarked
package dev.bpftwin.btf;

import org.jspecify.annotations.NullMarked;
