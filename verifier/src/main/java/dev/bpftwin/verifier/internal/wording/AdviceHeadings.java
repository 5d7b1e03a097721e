package dev.bpftwin.verifier.internal.wording;

import dev.bpftwin.verifier.internal.verdict.Message;
import java.util.HashMap;
import java.util.Map;

/**
 * The line with which Linux 7.3 opens its advice, for the messages that always get the same one. The paragraphs under
 * it are left out.
 */
public final class AdviceHeadings {
    private static final Map<Message, String> HEADINGS = new HashMap<>();

    static {
        add(
                "Call Type Safety: Invalid call argument",
                ArgumentFault.WRONG_TYPE,
                ArgumentFault.NULL_TO_HELPER,
                ArgumentFault.NULL_TO_KFUNC,
                ArgumentFault.RELEASED_NOT_REFERENCED,
                ArgumentFault.KFUNC_RELEASES_UNREFERENCED,
                ArgumentFault.NOT_CONSTANT,
                ArgumentFault.NOT_TRUSTED,
                ArgumentFault.NOT_RCU,
                ArgumentFault.NOT_AN_OBJECT,
                ArgumentFault.NEITHER_OBJECT_NOR_HANDLE,
                ArgumentFault.KFUNC_NEEDS_CONTEXT,
                ArgumentFault.NOT_A_STRING,
                ArgumentFault.IRQ_FLAG_NOT_ON_STACK,
                StackObjectFault.NOT_A_DYNPTR,
                StackObjectFault.WRONG_DYNPTR_KIND,
                StackObjectFault.ITERATOR_NOT_ON_STACK,
                StackObjectFault.NOT_AN_ITERATOR_TYPE,
                GraphFault.NOT_AN_OBJECT,
                Remark.BAD_MEMORY_AND_SIZE);
        add(
                "Execution Context Safety: Operation is not allowed in this context",
                CallFault.UNDER_LOCK,
                CallFault.GLOBAL_CALL_UNDER_LOCK,
                CallFault.GLOBAL_CALL_MAY_SLEEP,
                CallFault.HELPER_SLEEPS,
                CallFault.HELPER_SLEEPS_IN_SECTION,
                CallFault.KFUNC_SLEEPS,
                CallFault.KFUNC_SLEEPS_IN_SECTION,
                ResourceFault.LEAVES_LOCK,
                ResourceFault.LEAVES_IRQ_SECTION,
                ResourceFault.LEAVES_RCU_SECTION,
                ResourceFault.LEAVES_PREEMPT_SECTION);
        add(
                "Execution Context Safety: Required context is not active",
                CallFault.KFUNC_NEEDS_RCU,
                StackObjectFault.ITERATOR_OUTSIDE_RCU);
        add(
                "Execution Context Safety: Unmatched context exit",
                ResourceFault.UNMATCHED_RCU_UNLOCK,
                ResourceFault.UNMATCHED_PREEMPT_ENABLE);
        add(
                "Memory Safety: Access outside bounds",
                Remark.MIN_OUT_OF_RANGE,
                Remark.MAX_OUT_OF_RANGE,
                MemoryFault.UNBOUNDED);
        add(
                "Policy: Operation is not allowed",
                CallFault.HELPER_NOT_OFFERED,
                CallFault.HELPER_NEEDS_GPL,
                CallFault.HELPER_NOT_ALLOWED_HERE,
                CallFault.KFUNC_NOT_OFFERED,
                CallFault.DESTRUCTIVE_KFUNC,
                CallFault.KFUNC_NEEDS_PERFMON,
                CallFault.NEEDS_CAP_BPF);
        add("Register Type Safety: Invalid dereference", MemoryFault.MODIFIED_POINTER);
        add("Register Type Safety: Unreadable register", InstructionFault.READS_UNINITIALIZED);
        add("Resource Lifetime Safety: Unreleased resource", ResourceFault.UNRELEASED);
        add("Resource Lifetime Safety: Const dynptr release", StackObjectFault.RELEASES_CONST_DYNPTR);
        add("Resource Lifetime Safety: Dynptr is already initialized", StackObjectFault.DYNPTR_IN_USE);
        add("Resource Lifetime Safety: Uninitialized dynptr use", StackObjectFault.DYNPTR_UNINITIALIZED);
        add("Resource Lifetime Safety: Referenced dynptr overwrite", StackObjectFault.OVERWRITES_REFERENCED_DYNPTR);
        add("Resource Lifetime Safety: Iterator is already initialized", StackObjectFault.ITERATOR_IN_USE);
        add("Resource Lifetime Safety: Uninitialized iterator use", StackObjectFault.ITERATOR_UNINITIALIZED);
        add("Resource Lifetime Safety: IRQ flag is already initialized", StackObjectFault.IRQ_FLAG_IN_USE);
        add("Resource Lifetime Safety: Uninitialized IRQ flag restore", StackObjectFault.IRQ_FLAG_UNINITIALIZED);
        add("Resource Lifetime Safety: IRQ flag restore out of order", StackObjectFault.IRQ_RESTORED_OUT_OF_ORDER);
        add("Resource Lifetime Safety: Recursive resource spin lock", ResourceFault.LOCKED_TWICE);
        add("Resource Lifetime Safety: Unlock of a different lock", ResourceFault.UNLOCKS_OTHER_LOCK);
        add("Resource Lifetime Safety: Unlock out of order", ResourceFault.UNLOCKS_OUT_OF_ORDER);
        add("Resource Lifetime Safety: Unlock without lock", ResourceFault.NOT_LOCKED);
    }

    private AdviceHeadings() {}

    private static void add(String heading, Message... messages) {
        for (Message message : messages) {
            HEADINGS.put(message, "\nVerification failed: " + heading + "\n\n");
        }
    }

    /** Returns the heading that follows a message, between its empty lines, or nothing. */
    public static String after(Message message) {
        return HEADINGS.getOrDefault(message, "");
    }
}
