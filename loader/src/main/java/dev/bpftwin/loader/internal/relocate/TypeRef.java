package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.Locale;

/** A type together with the blob that it is in. */
public record TypeRef(Btf btf, int id) {
    BtfType type() {
        return btf.type(id);
    }

    BtfType underlying() {
        return btf.underlying(id);
    }

    /** Returns another type of the same blob. */
    TypeRef to(int other) {
        return new TypeRef(btf, other);
    }

    int size() {
        return btf.sizeOf(id)
                .orElseThrow(() -> new Failure(
                        Stage.RELOCATION, Errno.EINVAL, "CO-RE needs the size of " + this + ", which has none"));
    }

    @Override
    public String toString() {
        String name = type().name().isEmpty() ? "(anonymous)" : type().name();
        return btf.kind(id).name().toLowerCase(Locale.ROOT) + " " + name;
    }
}
