package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;

/** Turns a data section's numbers into the other byte order, as far as its types tell where they are. */
final class ByteSwapper {
    private static final int MAX_DEPTH = 64;

    private final Btf btf;
    private final byte[] data;

    private ByteSwapper(Btf btf, byte[] data) {
        this.btf = btf;
        this.data = data;
    }

    static void swap(Btf btf, int typeId, byte[] data) {
        new ByteSwapper(btf, data).swap(typeId, 0, 0);
    }

    /** Returns the offset after the value. Of overlapping members, as in a union, the first counts. */
    private long swap(int id, long offset, int depth) {
        int size = btf.sizeOf(id).orElse(0);
        if (size == 0 || offset + size > data.length || depth > MAX_DEPTH) {
            return offset;
        }
        BtfType type = btf.underlying(id);
        long done = offset;
        if (type instanceof BtfType.Section section) {
            for (BtfType.SectionEntry entry : section.entries()) {
                done = entry.offset() < done ? done : swap(entry.type(), entry.offset(), depth + 1);
            }
        } else if (type instanceof BtfType.Variable variable) {
            swap(variable.type(), offset, depth + 1);
        } else if (type instanceof BtfType.Composite struct) {
            for (BtfType.Member member : struct.members()) {
                long at = offset + member.bitOffset() / Byte.SIZE;
                done = at < done || member.bitfieldSize() != 0 ? done : swap(member.type(), at, depth + 1);
            }
        } else if (type instanceof BtfType.Array array) {
            for (int i = 0; i < array.length(); i++) {
                done = swap(array.element(), done, depth + 1);
            }
        } else {
            for (int low = (int) offset, high = low + size - 1; low < high; low++, high--) {
                byte held = data[low];
                data[low] = data[high];
                data[high] = held;
            }
        }
        return offset + size;
    }
}
