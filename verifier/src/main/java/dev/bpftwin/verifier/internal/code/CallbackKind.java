package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a helper or kfunc calls a function of the program. Predicts {@code is_sync_callback_calling_insn}
 * and {@code is_async_callback_calling_insn}.
 */
public enum CallbackKind {
    FOR_EACH_MAP_ELEM,
    FIND_VMA,
    LOOP,
    USER_RINGBUF_DRAIN,
    RBTREE_ADD,
    TIMER,
    WORKQUEUE,
    TASK_WORK;

    /** Returns how the instruction at an index calls back, if it does. */
    public static @Nullable CallbackKind of(Listing listing, int index) {
        Instruction insn = listing.at(index);
        if (Instructions.callsHelper(insn)) {
            return switch (Helper.of(insn.imm()).orElse(Helper.UNSPEC)) {
                case FOR_EACH_MAP_ELEM -> FOR_EACH_MAP_ELEM;
                case FIND_VMA -> FIND_VMA;
                case LOOP -> LOOP;
                case USER_RINGBUF_DRAIN -> USER_RINGBUF_DRAIN;
                case TIMER_SET_CALLBACK -> TIMER;
                default -> null;
            };
        }
        return switch (listing.special(index)) {
            case RBTREE_ADD_IMPL -> RBTREE_ADD;
            case WQ_SET_CALLBACK_IMPL -> WORKQUEUE;
            case TASK_WORK_SCHEDULE_SIGNAL_IMPL, TASK_WORK_SCHEDULE_RESUME_IMPL -> TASK_WORK;
            default -> null;
        };
    }

    /** Tells whether the callback runs later, on a stack of its own. */
    public boolean isAsynchronous() {
        return this == TIMER || maySleep();
    }

    public boolean maySleep() {
        return this == WORKQUEUE || this == TASK_WORK;
    }
}
