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
        /** Not looked at, like all those after it. */
        UNUSED,
        /** Any initialised value. */
        ANYTHING,
        MAP,
        MAP_KEY,
        MAP_VALUE,
        MEMORY,
        /** The size of the memory argument before it. */
        SIZE,
        SIZE_OR_ZERO,
        /** A constant that sizes the memory that the call returns. */
        ALLOCATION_SIZE,
        CONTEXT,
        SPIN_LOCK,
        SOCK_COMMON,
        /** A socket, as a socket pointer or as a kernel object. */
        BTF_ID_SOCK_COMMON,
        SOCKET,
        BTF_ID,
        PERCPU_BTF_ID,
        RINGBUF_MEMORY,
        CALLBACK,
        STACK,
        CONSTANT_STRING,
        TIMER,
        KPTR,
        DYNPTR,
        SCALAR,

        // Only kfuncs have the rest.

        /** An object, a callback or a buffer, as the register and the declared type decide. */
        POINTER,
        /** Memory as large as the declared type, which the call may read and write. */
        BUFFER,
        /** Memory whose size is the next argument, which the call may read and write. */
        SIZED_BUFFER,
        CONSTANT,
        /** A constant that sizes the memory that a kfunc returns. */
        RESULT_SIZE,
        ITERATOR,
        ALLOCATION,
        REFCOUNTED,
        LIST_HEAD,
        LIST_NODE,
        RB_ROOT,
        RB_NODE,
        WORKQUEUE,
        TASK_WORK,
        RESILIENT_LOCK,
        IRQ_FLAG
    }
}
