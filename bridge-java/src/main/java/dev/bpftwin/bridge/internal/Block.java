package dev.bpftwin.bridge.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A piece of memory that the kernel reads or writes during a {@link Call}. */
public final class Block {
    /** What comes back after the call. The numbers are the stub's. */
    enum Output {
        NOTHING(0),
        EVERYTHING(1),
        UP_TO_NUL(2);

        final int number;

        Output(int number) {
            this.number = number;
        }
    }

    /** Where it starts in the call's memory. */
    final int start;
    /** Where in the call's memory its address goes; negative for {@code bpf_attr} itself. */
    final int pointer;

    final int capacity;
    final Output output;
    /** Its first bytes before the call, and the output after it. */
    byte[] bytes;

    Block(int start, int pointer, int capacity, Output output, byte[] bytes) {
        this.start = start;
        this.pointer = pointer;
        this.capacity = capacity;
        this.output = output;
        this.bytes = bytes;
    }

    public Block set(Field field, long value) {
        if (field.size == Long.BYTES) {
            view().putLong(field.offset, value);
        } else {
            view().putInt(field.offset, (int) value);
        }
        return this;
    }

    /** Writes as much of a name as fits before a NUL. */
    Block setName(Field field, String name) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        System.arraycopy(text, 0, bytes, field.offset, Math.min(text.length, field.size - 1));
        return this;
    }

    public int get(Field field) {
        return view().getInt(field.offset);
    }

    /** Returns the output itself, not a copy. */
    public byte[] bytes() {
        return bytes;
    }

    byte[] getBytes(Field field) {
        return Arrays.copyOfRange(bytes, field.offset, field.offset + field.size);
    }

    String getName(Field field) {
        int length = 0;
        while (length < field.size && bytes[field.offset + length] != 0) {
            length++;
        }
        return new String(bytes, field.offset, length, StandardCharsets.UTF_8);
    }

    private ByteBuffer view() {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
