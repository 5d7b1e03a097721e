package dev.bpftwin.bridge.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * What a system call reads and writes, as plain data laid out in one stretch of memory. Whoever performs the call
 * chooses the address and fills in the pointers, so it can be done on another machine.
 */
abstract class CallMemory {
    final List<Block> blocks = new ArrayList<>();
    private int size;

    /** Returns the bytes of memory that the call needs. */
    final int size() {
        return size;
    }

    final Block add(int pointer, int capacity, Block.Output output, byte[] bytes) {
        Block block = new Block(size, pointer, capacity, output, bytes);
        blocks.add(block);
        size = Math.addExact(size, Math.addExact(capacity, Long.BYTES) & -Long.BYTES);
        return block;
    }
}
