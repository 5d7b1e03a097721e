package dev.bpftwin.verifier.internal.type;

import java.util.Locale;

/** What a dynptr gives access to: {@code enum bpf_dynptr_type}. */
public enum DynptrKind {
    LOCAL,
    RINGBUF,
    SKB,
    XDP,
    SKB_META;

    public boolean isPacketBacked() {
        return this == SKB || this == XDP || this == SKB_META;
    }

    public String logName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
