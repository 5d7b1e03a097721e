package dev.bpftwin.verifier.internal.type;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;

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

    /** Returns another type of the same BTF. */
    public TypeRef sibling(int otherId) {
        return new TypeRef(btf, otherId, kernel);
    }
}
