package dev.bpftwin.verifier.internal.value;

import org.jspecify.annotations.Nullable;

/**
 * A register that may not be read, or a spilled one that was partly overwritten. It stands for the kernel's
 * {@code NOT_INIT}.
 *
 * @param remains what the latter was; the log still shows its bounds
 */
public record NotInit(@Nullable Value remains) implements Value {
    public static final NotInit NOT_INIT = new NotInit(null);

    @Override
    public Bounds bounds() {
        return remains == null ? Bounds.UNKNOWN : remains.bounds();
    }
}
