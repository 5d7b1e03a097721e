package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import org.jspecify.annotations.Nullable;

/** The ways in which a helper or kfunc calls a function of the program. */
public enum CallbackKind {
    MAP_ELEMENT,
    MEMORY_AREA,
    LOOP,
    RINGBUF_SAMPLE,
    TREE_ORDER,
    TIMER,
    WORKQUEUE,
    TASK_WORK;

    /** Returns how the instruction at an index calls back, if it does. */
    public static @Nullable CallbackKind of(Listing listing, int index) {
        Instruction insn = listing.at(index);
        if (Instructions.callsHelper(insn)) {
            return switch (Helper.of(insn.imm()).orElse(Helper.UNSPEC)) {
                case FOR_EACH_MAP_ELEM -> MAP_ELEMENT;
                case FIND_VMA -> MEMORY_AREA;
                case LOOP -> LOOP;
                case USER_RINGBUF_DRAIN -> RINGBUF_SAMPLE;
                case TIMER_SET_CALLBACK -> TIMER;
                default -> null;
            };
        }
        return switch (listing.special(index)) {
            case RBTREE_ADD_IMPL -> TREE_ORDER;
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
