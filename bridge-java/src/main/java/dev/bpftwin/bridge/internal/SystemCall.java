package dev.bpftwin.bridge.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** A system call other than {@code bpf()}. Its arguments are added in order, and the rest are zero. */
public final class SystemCall extends CallMemory {
    private static final int MAX_ARGUMENTS = 6;

    final Syscall kind;
    private final Block arguments;
    private int count;

    /** Starts a call that has no arguments yet. */
    public SystemCall(Syscall kind) {
        this.kind = kind;
        byte[] words = new byte[MAX_ARGUMENTS * Long.BYTES];
        arguments = add(-1, words.length, Block.Output.NOTHING, words);
    }

    /** Adds numbers. */
    public SystemCall with(long... numbers) {
        for (long number : numbers) {
            ByteBuffer.wrap(arguments.bytes).order(ByteOrder.LITTLE_ENDIAN).putLong(next(), number);
        }
        return this;
    }

    /** Adds a pointer to bytes for the kernel to read. */
    public SystemCall with(byte[] bytes) {
        add(next(), bytes.length, Block.Output.NOTHING, bytes);
        return this;
    }

    /** Adds a pointer to a string. */
    public SystemCall with(String text) {
        return with(terminated(text));
    }

    /** Adds a pointer to bytes for the kernel to read and write. */
    public Block exchange(byte[] bytes) {
        return add(next(), bytes.length, Block.Output.EVERYTHING, bytes);
    }

    /** Points a field of one of this call's blocks at a string. */
    public void point(Block owner, Field pointer, String text) {
        byte[] bytes = terminated(text);
        add(owner.start + pointer.offset, bytes.length, Block.Output.NOTHING, bytes);
    }

    private int next() {
        return Objects.checkIndex(count++, MAX_ARGUMENTS) * Long.BYTES;
    }

    /** Returns a string as C has it. */
    public static byte[] terminated(String text) {
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("a name cannot contain NUL");
        }
        return (text + '\0').getBytes(StandardCharsets.UTF_8);
    }
}
