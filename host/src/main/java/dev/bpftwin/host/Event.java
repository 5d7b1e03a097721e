package dev.bpftwin.host;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One record, read in place and in the machine's byte order. It is valid only in the handler that it was given to, and
 * on that thread; after that it stands for another record or throws {@link IllegalStateException}. Reading outside it
 * throws {@link IndexOutOfBoundsException}.
 */
public final class Event {
    private ByteBuffer memory = ByteBuffer.allocate(0);
    /** Only the reader can find itself here, so no other thread can reach memory that is unmapped under it. */
    private @Nullable Thread reader;

    private int start;
    private int size;

    Event() {}

    void readFrom(ByteBuffer source) {
        memory = source;
        reader = Thread.currentThread();
    }

    void moveTo(int newStart, int newSize) {
        start = newStart;
        size = newSize;
    }

    void expire() {
        reader = null;
    }

    /** Returns its length. A perf buffer adds up to 7 bytes of padding to what the program wrote. */
    public int size() {
        requireValid();
        return size;
    }

    /** Returns the byte at an offset. */
    public byte getByte(int offset) {
        return memory.get(place(offset, Byte.BYTES));
    }

    /** Returns the 16 bits at an offset. */
    public short getShort(int offset) {
        return memory.getShort(place(offset, Short.BYTES));
    }

    /** Returns the 32 bits at an offset. */
    public int getInt(int offset) {
        return memory.getInt(place(offset, Integer.BYTES));
    }

    /** Returns the 64 bits at an offset. */
    public long getLong(int offset) {
        return memory.getLong(place(offset, Long.BYTES));
    }

    /** Fills an array from an offset. */
    public void get(int offset, byte[] into) {
        memory.get(place(offset, into.length), into);
    }

    /** Returns UTF-8 text that ends at a NUL, after {@code maxBytes}, or with the record. */
    public String getString(int offset, int maxBytes) {
        int limit = Math.min(maxBytes, size - offset);
        int at = place(offset, limit);
        int length = 0;
        while (length < limit && memory.get(at + length) != 0) {
            length++;
        }
        byte[] text = new byte[length];
        memory.get(at, text);
        return new String(text, StandardCharsets.UTF_8);
    }

    /** Returns a copy that can be kept. */
    public byte[] toBytes() {
        byte[] copy = new byte[size()];
        get(0, copy);
        return copy;
    }

    private int place(int offset, int length) {
        requireValid();
        return start + Objects.checkFromIndexSize(offset, length, size);
    }

    @SuppressWarnings("ReferenceEquality")
    private void requireValid() {
        if (reader != Thread.currentThread()) {
            throw new IllegalStateException("an event is valid only in its handler; keep event.toBytes() instead");
        }
    }
}
