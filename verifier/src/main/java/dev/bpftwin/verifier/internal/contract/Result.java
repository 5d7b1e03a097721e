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
        /** {@code RET_INTEGER}. */
        INTEGER,
        /** {@code RET_VOID}. */
        VOID,
        /** {@code RET_PTR_TO_MAP_VALUE}. */
        MAP_VALUE,
        /** {@code RET_PTR_TO_SOCKET}. */
        SOCKET,
        /** {@code RET_PTR_TO_TCP_SOCK}. */
        TCP_SOCK,
        /** {@code RET_PTR_TO_SOCK_COMMON}. */
        SOCK_COMMON,
        /** {@code RET_PTR_TO_MEM}. */
        MEMORY,
        /** Whatever the per-CPU argument points to: {@code RET_PTR_TO_MEM_OR_BTF_ID}. */
        MEMORY_OR_BTF_ID,
        /** {@code RET_PTR_TO_BTF_ID}. */
        BTF_ID
    }
}
