package dev.bpftwin.bridge.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * One {@code bpf()} call, as plain data: its {@code bpf_attr} and all that this points to, laid out in one stretch of
 * memory. Whoever performs it chooses the address and fills in the pointers, so it can be done on another machine.
 */
public final class Call {
    final Command command;
    final List<Block> blocks = new ArrayList<>();
    final Block attr;
    private int size;

    /** Starts a call whose fields are all zero. */
    public Call(Command command) {
        this.command = command;
        attr = add(-1, Field.STRUCT_BYTES, Block.Output.EVERYTHING, new byte[Field.STRUCT_BYTES]);
    }

    /** Returns the {@code bpf_attr}. */
    public Block attr() {
        return attr;
    }

    /** Returns the bytes of memory that the call needs. */
    int size() {
        return size;
    }

    /** Points a field at bytes for the kernel to read. No bytes leave it null. */
    public void input(Field pointer, byte[] bytes) {
        if (bytes.length > 0) {
            add(pointer.offset, bytes.length, Block.Output.NOTHING, bytes);
        }
    }

    /** Points a field at bytes for the kernel to read and write. */
    public Block exchange(Field pointer, byte[] bytes) {
        return add(pointer.offset, bytes.length, Block.Output.EVERYTHING, bytes);
    }

    /** Points a field of {@code owner} at room for a string. Pages that the kernel does not write cost nothing. */
    Block text(Block owner, Field pointer, int capacity) {
        return add(owner.start + pointer.offset, capacity, Block.Output.UP_TO_NUL, new byte[1]);
    }

    private Block add(int pointer, int capacity, Block.Output output, byte[] bytes) {
        Block block = new Block(size, pointer, capacity, output, bytes);
        blocks.add(block);
        size = Math.addExact(size, Math.addExact(capacity, Long.BYTES) & -Long.BYTES);
        return block;
    }
}
