package dev.bpftwin.verifier.internal.type;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import java.util.OptionalInt;

/**
 * A type, with the BTF that it is in. Two are equal when they have the same {@link Btf} instance and id.
 *
 * @param kernel whether that is the kernel's or a module's BTF, and not a program's
 */
public record TypeRef(Btf btf, int id, boolean kernel) {
    public BtfType type() {
        return btf.type(id);
    }

    public String name() {
        return type().name();
    }

    /** Returns the size in bytes, if it has one of under 4 GiB. Unlike {@link Btf#sizeOf}, it goes beyond 2 GiB. */
    public OptionalInt unsignedSize() {
        long size = sizeOf(id);
        return size >>> Integer.SIZE == 0 ? OptionalInt.of((int) size) : OptionalInt.empty();
    }

    private long sizeOf(int typeId) {
        BtfType type = btf.underlying(typeId);
        if (type instanceof BtfType.Array array) {
            return Integer.toUnsignedLong(array.length()) * sizeOf(array.element());
        }
        return type instanceof BtfType.Composite struct
                ? Integer.toUnsignedLong(struct.size())
                : btf.sizeOf(typeId).orElse(-1);
    }

    /** Returns another type of the same BTF. */
    public TypeRef sibling(int otherId) {
        return new TypeRef(btf, otherId, kernel);
    }
}
