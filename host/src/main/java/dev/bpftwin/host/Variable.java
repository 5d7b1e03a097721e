package dev.bpftwin.host;

import dev.bpftwin.host.internal.Words;
import dev.bpftwin.kernel.MapCreate;
import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * A global variable of a loaded object, usable until that is closed. Reading or writing it touches the program's own
 * memory, and leaves the variables beside it alone.
 *
 * <p>A constant can only be read, and so can a variable in a section where all are {@code static}: setting one throws
 * {@link UnsupportedOperationException}.
 */
public final class Variable {
    private final BpfMap section;
    private final String name;
    private final int offset;
    private final int size;
    private final boolean writable;

    Variable(BpfMap section, String name, int offset, int size) {
        this.section = section;
        this.name = name;
        this.offset = offset;
        this.size = size;
        writable = (section.info().flags() & (MapCreate.MMAPABLE | MapCreate.RDONLY_PROG)) == MapCreate.MMAPABLE;
    }

    /** Returns its size in bytes. */
    public int size() {
        return size;
    }

    /** Returns a copy of its bytes. */
    public byte[] get() {
        byte[] value = new byte[size];
        read(memory -> memory.get(offset, value));
        return value;
    }

    /** Returns a variable of 1, 2, 4 or 8 bytes as an unsigned number, read in one access. */
    public long getLong() {
        return read(memory -> Words.get(memory, offset, size));
    }

    /** Sets all its bytes. */
    public void set(byte[] value) {
        requireWritable();
        if (value.length != size) {
            throw new IllegalArgumentException(name + " has " + size + " bytes, not " + value.length);
        }
        section.lifetime.run(() -> section.mappedValue().put(offset, value));
    }

    /** Sets a variable of 1, 2, 4 or 8 bytes in one access. The number has to fit, as signed or as unsigned. */
    public void setLong(long value) {
        requireWritable();
        section.lifetime.run(() -> Words.put(section.mappedValue(), offset, size, value));
    }

    private <T> T read(Function<ByteBuffer, T> reader) {
        return section.lifetime.get(() -> reader.apply(
                writable
                        ? section.mappedValue()
                        : Words.wrap(section.lookup(new byte[Integer.BYTES]).orElseThrow())));
    }

    private void requireWritable() {
        if (!writable) {
            throw new UnsupportedOperationException(name + " is const or static: set it with a preset before the load");
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
