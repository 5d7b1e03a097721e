package dev.bpftwin.verifier.internal.contract;

import dev.bpftwin.verifier.internal.type.DynptrKind;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a call demands of one register.
 *
 * @param structName the kernel struct that an {@link Kind#BTF_ID} must be; null where the call itself decides
 * @param size the bytes of a memory argument, or 0 if the next argument gives them
 * @param dynptr what a {@link Kind#DYNPTR} must be, or is made into; null if any will do
 */
public record Argument(
        Kind kind,
        Set<Use> uses,
        @Nullable String structName,
        int size,
        @Nullable DynptrKind dynptr) {
    public static Argument of(Kind kind, Use... uses) {
        return of(kind, Set.of(uses));
    }

    public static Argument of(Kind kind, Set<Use> uses) {
        return new Argument(kind, uses, null, 0, null);
    }

    public boolean has(Use use) {
        return uses.contains(use);
    }

    public Argument plusIf(boolean applies, Use use) {
        if (!applies) {
            return this;
        }
        Set<Use> more = EnumSet.of(use);
        more.addAll(uses);
        return new Argument(kind, more, structName, size, dynptr);
    }

    public Argument withSize(int bytes) {
        return new Argument(kind, uses, structName, bytes, dynptr);
    }

    public Argument withDynptr(@Nullable DynptrKind other) {
        return new Argument(kind, uses, structName, size, other);
    }

    public enum Kind {
        /** Not looked at, like all those after it: {@code ARG_DONTCARE}. */
        UNUSED,
        /** Any initialised value: {@code ARG_ANYTHING}. */
        ANYTHING,
        /** {@code ARG_CONST_MAP_PTR} or {@code KF_ARG_PTR_TO_MAP}. */
        MAP,
        /** {@code ARG_PTR_TO_MAP_KEY}. */
        MAP_KEY,
        /** {@code ARG_PTR_TO_MAP_VALUE}. */
        MAP_VALUE,
        /** {@code ARG_PTR_TO_MEM}. */
        MEMORY,
        /** An aligned integer that the call returns a result in, on kernels that do not take it for memory. */
        INTEGER,
        /** The size of the memory argument before it: {@code ARG_CONST_SIZE}. */
        SIZE,
        /** {@code ARG_CONST_SIZE_OR_ZERO} or {@code __sz}. */
        SIZE_OR_ZERO,
        /** A constant that sizes the memory that the call returns: {@code ARG_CONST_ALLOC_SIZE_OR_ZERO}. */
        ALLOCATION_SIZE,
        /** {@code ARG_PTR_TO_CTX} or {@code KF_ARG_PTR_TO_CTX}. */
        CONTEXT,
        /** {@code ARG_PTR_TO_SPIN_LOCK}. */
        SPIN_LOCK,
        /** {@code ARG_PTR_TO_SOCK_COMMON}. */
        SOCK_COMMON,
        /** A socket, as a socket pointer or as a kernel object: {@code ARG_PTR_TO_BTF_ID_SOCK_COMMON}. */
        BTF_ID_SOCK_COMMON,
        /** {@code ARG_PTR_TO_SOCKET}. */
        SOCKET,
        /** {@code ARG_PTR_TO_BTF_ID} or {@code KF_ARG_PTR_TO_BTF_ID}. */
        BTF_ID,
        /** {@code ARG_PTR_TO_PERCPU_BTF_ID}. */
        PERCPU_BTF_ID,
        /** {@code ARG_PTR_TO_RINGBUF_MEM}. */
        RINGBUF_MEMORY,
        /** {@code ARG_PTR_TO_FUNC} or {@code KF_ARG_PTR_TO_CALLBACK}. */
        CALLBACK,
        /** {@code ARG_PTR_TO_STACK}. */
        STACK,
        /** {@code ARG_PTR_TO_CONST_STR} or {@code KF_ARG_PTR_TO_CONST_STR}. */
        CONSTANT_STRING,
        /** {@code ARG_PTR_TO_TIMER}. */
        TIMER,
        /** {@code ARG_KPTR_XCHG_DEST}. */
        KPTR,
        /** {@code ARG_PTR_TO_DYNPTR} or {@code KF_ARG_PTR_TO_DYNPTR}. */
        DYNPTR,
        /** {@code ARG_SCALAR}. */
        SCALAR,

        // Only kfuncs have the rest.

        /** An object, a callback or a buffer, as the register and the declared type decide. */
        POINTER,
        /** Memory as large as the declared type, which the call may read and write: {@code KF_ARG_PTR_TO_MEM}. */
        BUFFER,
        /**
         * Memory whose size is the next argument, which the call may read and write: {@code KF_ARG_PTR_TO_MEM_SIZE}.
         */
        SIZED_BUFFER,
        /** {@code __k}. */
        CONSTANT,
        /** A constant that sizes the memory that a kfunc returns: {@code rdonly_buf_size} or {@code rdwr_buf_size}. */
        RESULT_SIZE,
        /** {@code KF_ARG_PTR_TO_ITER}. */
        ITERATOR,
        /** {@code KF_ARG_PTR_TO_ALLOC_BTF_ID}. */
        ALLOCATION,
        /** {@code KF_ARG_PTR_TO_REFCOUNTED_KPTR}. */
        REFCOUNTED,
        /** {@code KF_ARG_PTR_TO_LIST_HEAD}. */
        LIST_HEAD,
        /** {@code KF_ARG_PTR_TO_LIST_NODE}. */
        LIST_NODE,
        /** {@code KF_ARG_PTR_TO_RB_ROOT}. */
        RB_ROOT,
        /** {@code KF_ARG_PTR_TO_RB_NODE}. */
        RB_NODE,
        /** {@code KF_ARG_PTR_TO_WORKQUEUE}. */
        WORKQUEUE,
        /** {@code KF_ARG_PTR_TO_TASK_WORK}. */
        TASK_WORK,
        /** {@code KF_ARG_PTR_TO_RES_SPIN_LOCK}. */
        RESILIENT_LOCK,
        /** An address in the arena, as a pointer or a number: {@code KF_ARG_PTR_TO_ARENA}. */
        ARENA,
        /** {@code KF_ARG_PTR_TO_IRQ_FLAG}. */
        IRQ_FLAG
    }
}
