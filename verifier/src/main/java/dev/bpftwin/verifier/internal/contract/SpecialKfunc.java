package dev.bpftwin.verifier.internal.contract;

import java.util.Locale;

/**
 * The kfuncs that the verifier knows by name, since their types and flags do not say all that they do. It stands for
 * the kernel's {@code special_kfunc_list}.
 */
public enum SpecialKfunc {
    NONE,
    OBJ_NEW_IMPL,
    OBJ_DROP_IMPL,
    PERCPU_OBJ_NEW_IMPL,
    PERCPU_OBJ_DROP_IMPL,
    REFCOUNT_ACQUIRE_IMPL,
    LIST_PUSH_FRONT_IMPL,
    LIST_PUSH_BACK_IMPL,
    LIST_ADD,
    LIST_DEL,
    LIST_IS_FIRST,
    LIST_IS_LAST,
    LIST_EMPTY,
    LIST_POP_FRONT,
    LIST_POP_BACK,
    LIST_FRONT,
    LIST_BACK,
    RBTREE_ADD_IMPL,
    RBTREE_REMOVE,
    RBTREE_FIRST,
    RBTREE_ROOT,
    RBTREE_LEFT,
    RBTREE_RIGHT,
    CAST_TO_KERN_CTX,
    RDONLY_CAST,
    RCU_READ_LOCK,
    RCU_READ_UNLOCK,
    PREEMPT_DISABLE,
    PREEMPT_ENABLE,
    LOCAL_IRQ_SAVE,
    LOCAL_IRQ_RESTORE,
    RES_SPIN_LOCK,
    RES_SPIN_UNLOCK,
    RES_SPIN_LOCK_IRQSAVE,
    RES_SPIN_UNLOCK_IRQRESTORE,
    DYNPTR_FROM_SKB,
    DYNPTR_FROM_XDP,
    DYNPTR_FROM_SKB_META,
    DYNPTR_FROM_FILE,
    DYNPTR_FILE_DISCARD,
    DYNPTR_SLICE,
    DYNPTR_SLICE_RDWR,
    DYNPTR_CLONE,
    ITER_CSS_TASK_NEW,
    ITER_NUM_NEW,
    ITER_NUM_NEXT,
    ITER_NUM_DESTROY,
    WQ_SET_CALLBACK_IMPL,
    TASK_WORK_SCHEDULE_SIGNAL_IMPL,
    TASK_WORK_SCHEDULE_RESUME_IMPL,
    XDP_PULL_DATA,
    SESSION_COOKIE,
    SESSION_IS_RETURN,
    ARENA_ALLOC_PAGES,
    ARENA_FREE_PAGES,
    ARENA_RESERVE_PAGES,
    STREAM_VPRINTK,
    STREAM_PRINT_STACK,
    GET_KMEM_CACHE,
    THROW,
    TRAP;

    /** A kfunc is the same with and without the suffix _impl, which kernels have added and dropped. */
    public static SpecialKfunc named(String function) {
        for (SpecialKfunc special : values()) {
            String name = (special == TRAP ? "__bpf_" : "bpf_") + special.name().toLowerCase(Locale.ROOT);
            if (name.equals(function) || name.equals(function.concat("_impl"))) {
                return special;
            }
        }
        return NONE;
    }

    public boolean isTreeOperation() {
        return switch (this) {
            case RBTREE_ADD_IMPL, RBTREE_REMOVE, RBTREE_FIRST, RBTREE_ROOT, RBTREE_LEFT, RBTREE_RIGHT -> true;
            default -> false;
        };
    }

    public boolean isGraphOperation() {
        return switch (this) {
            case LIST_PUSH_FRONT_IMPL,
                    LIST_PUSH_BACK_IMPL,
                    LIST_POP_FRONT,
                    LIST_POP_BACK,
                    LIST_FRONT,
                    LIST_BACK,
                    LIST_ADD,
                    LIST_DEL,
                    LIST_IS_FIRST,
                    LIST_IS_LAST,
                    LIST_EMPTY,
                    REFCOUNT_ACQUIRE_IMPL -> true;
            default -> isTreeOperation();
        };
    }

    public boolean insertsNode() {
        return this == LIST_PUSH_FRONT_IMPL
                || this == LIST_PUSH_BACK_IMPL
                || this == LIST_ADD
                || this == RBTREE_ADD_IMPL;
    }

    public boolean isResilientLockOperation() {
        return takesResilientLock() || this == RES_SPIN_UNLOCK || this == RES_SPIN_UNLOCK_IRQRESTORE;
    }

    public boolean takesResilientLock() {
        return this == RES_SPIN_LOCK || this == RES_SPIN_LOCK_IRQSAVE;
    }

    public boolean isNumberIteration() {
        return this == ITER_NUM_NEW || this == ITER_NUM_NEXT || this == ITER_NUM_DESTROY;
    }

    public boolean isArenaOperation() {
        return this == ARENA_ALLOC_PAGES || this == ARENA_FREE_PAGES || this == ARENA_RESERVE_PAGES;
    }

    public boolean printsToStream() {
        return this == STREAM_VPRINTK || this == STREAM_PRINT_STACK;
    }

    /** Tells whether its pointer parameter stands for the context of any type of program. */
    public boolean takesAnyContext() {
        return this == CAST_TO_KERN_CTX || this == SESSION_COOKIE || this == SESSION_IS_RETURN;
    }
}
