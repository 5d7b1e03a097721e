package dev.bpftwin.bridge.internal;

/** One {@code bpf()} call: its {@code bpf_attr}, and all that this points to. */
public final class Call extends CallMemory {
    final Command command;
    final Block attr;

    /** Starts a call whose fields are all zero. */
    public Call(Command command) {
        this.command = command;
        attr = add(-1, Field.STRUCT_BYTES, Block.Output.EVERYTHING, new byte[Field.STRUCT_BYTES]);
    }

    /** Returns the {@code bpf_attr}. */
    public Block attr() {
        return attr;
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
}
