package dev.bpftwin.verifier.internal.value;

import static dev.bpftwin.verifier.internal.type.Qualifier.ANY_DYNPTR;
import static dev.bpftwin.verifier.internal.type.Qualifier.DYNPTR_LOCAL;
import static dev.bpftwin.verifier.internal.type.Qualifier.DYNPTR_RINGBUF;
import static dev.bpftwin.verifier.internal.type.Qualifier.DYNPTR_SKB;
import static dev.bpftwin.verifier.internal.type.Qualifier.DYNPTR_SKB_META;
import static dev.bpftwin.verifier.internal.type.Qualifier.DYNPTR_XDP;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a dynptr gives access to. */
public enum DynptrKind {
    LOCAL(DYNPTR_LOCAL),
    RINGBUF(DYNPTR_RINGBUF),
    SKB(DYNPTR_SKB),
    XDP(DYNPTR_XDP),
    SKB_META(DYNPTR_SKB_META);

    private final int qualifier;

    DynptrKind(int qualifier) {
        this.qualifier = qualifier;
    }

    /** Returns the kind that an argument's qualifiers name, or null if any will do. */
    public static @Nullable DynptrKind among(int qualifiers) {
        for (DynptrKind kind : values()) {
            if ((qualifiers & ANY_DYNPTR) == kind.qualifier) {
                return kind;
            }
        }
        return null;
    }

    public int qualifier() {
        return qualifier;
    }

    public String logName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
