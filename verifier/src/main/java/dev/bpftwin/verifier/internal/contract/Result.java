package dev.bpftwin.verifier.internal.contract;

import org.jspecify.annotations.Nullable;

/**
 * What a call leaves in r0.
 *
 * @param qualifiers bits of {@link dev.bpftwin.verifier.internal.type.Qualifier}
 * @param structName the kernel struct of an {@link Kind#BTF_ID}; null where the arguments decide
 */
public record Result(Kind kind, int qualifiers, @Nullable String structName) {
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
