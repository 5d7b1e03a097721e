package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.verifier.internal.type.Qualifiers;
import org.jspecify.annotations.Nullable;

/**
 * What a call leaves in r0.
 *
 * @param structName the kernel struct of an {@link Kind#BTF_ID}; null where the arguments decide
 */
public record Result(
        Kind kind, Qualifiers qualifiers, @Nullable String structName) {
    public enum Kind {
        INTEGER,
        VOID,
        MAP_VALUE,
        SOCKET,
        TCP_SOCK,
        SOCK_COMMON,
        MEMORY,
        /** Whatever the per-CPU argument points to. */
        MEMORY_OR_BTF_ID,
        BTF_ID
    }
}
