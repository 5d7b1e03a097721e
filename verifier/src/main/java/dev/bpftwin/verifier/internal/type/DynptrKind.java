package dev.bpftwin.verifier.internal.type;

import java.util.Locale;

/** What a dynptr gives access to: {@code enum bpf_dynptr_type}. */
public enum DynptrKind {
    LOCAL,
    RINGBUF,
    SKB,
    XDP,
    SKB_META,
    FILE;

    /** Tells whether it must be released. */
    public boolean isReferenced() {
        return this == RINGBUF || this == FILE;
    }

    public boolean isPacketBacked() {
        return this == SKB || this == XDP || this == SKB_META;
    }

    public String logName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
