/* Global functions and their tags, tail calls, exceptions and stack depth. */
#include "area.h"

MAP(programs, PROG_ARRAY, 4, u32, u32);
RING(ring, RINGBUF);
struct pair { u32 first, second; };
u8 table[16];

NOINLINE int checks_for_null(struct pair *pair) { return pair ? pair->second++ : 0; }
NOINLINE int trusts_its_caller(struct pair *pair) { return pair->second; }
NOINLINE int never_null(struct pair *pair TAG("arg:nonnull")) { return pair->second; }
NOINLINE int indexes(u64 index) { return table[index]; }
NOINLINE int any_context(void *skb TAG("arg:ctx")) { return bpf_skb_load_bytes(skb, 0, table, 4); }
NOINLINE int trusted_task(struct task_struct *task TAG("arg:trusted")) { return task->pid; }
NOINLINE int optional_task(struct task_struct *task TAG("arg:trusted") TAG("arg:nullable")) { return task ? task->pid : 0; }
NOINLINE int untrusted_task(struct task_struct *task TAG("arg:untrusted")) { return task->real_parent->pid; }
NOINLINE int releases_its_argument(struct task_struct *task TAG("arg:trusted")) {
    bpf_task_release(task);
    return sink;
}
NOINLINE int takes_anything(void *pointer) { return pointer && sink; }
NOINLINE void returns_nothing(void) { sink = 1; }
NOINLINE int small_result(void) { return sink & 7; }

ACCEPT(TC, memory_or_null) { return checks_for_null(&(struct pair){}) + checks_for_null(0); }
REJECT(TC, argument_may_be_null, "invalid mem access 'mem_or_null'") { return trusts_its_caller(&(struct pair){}); }
REJECT(TC, argument_too_small, "Caller passes invalid args") { return checks_for_null((void *)&(u32){0}); }
ACCEPT(TC, tagged_not_null) { return never_null((void *)table); }
REJECT(TC, tagged_not_null_given_null, "is expected to be non-NULL") { return never_null(bpf_ringbuf_reserve(&ring, 8, 0)); }
REJECT(TC, callers_bounds_are_forgotten, "unbounded min value") { return indexes(sink & 7); }
REJECT(TC, result_bounds_are_forgotten, "unbounded memory access") { return table[(u32)small_result()]; }
ACCEPT(TC, tagged_context) { return any_context(ctx); }
REJECT(TC, tagged_context_given_memory, "expects pointer to ctx") { return any_context(table); }
ACCEPT(NEW_TASK, tagged_trusted) { return trusted_task((void *)ctx[0]) + optional_task(0); }
REJECT(NEW_TASK, tagged_trusted_given_untrusted, "Caller passes invalid args") { return trusted_task(bpf_rdonly_cast(ctx, KERNEL_TYPE(struct task_struct))); }
ACCEPT(RAW, tagged_untrusted_given_a_number) { return untrusted_task((void *)sink); }
REJECT(NEW_TASK, tagged_trusted_is_not_owned, "release kernel function bpf_task_release expects") { return releases_its_argument((void *)ctx[0]); }
REJECT(TC, argument_has_no_size, "size cannot be determined") { return takes_anything(table); }
REJECT(TC, no_result, "doesn't return scalar") {
    returns_nothing();
    return 0;
}
const volatile bool enabled = 0;
ACCEPT(TC, dead_call_is_not_checked) { return enabled ? trusts_its_caller((void *)table) : 0; }

#define USES_STACK(name, size, inner) \
    static NOINLINE int name(void *ctx UNUSED) { \
        u8 buffer[size], *start = buffer; \
        OPAQUE(start); \
        return ONCE(*start) = inner; \
    }
USES_STACK(jumps, 8, (bpf_tail_call(ctx, &programs, 1), sink))
USES_STACK(small_then_jumps, 200, jumps(ctx))
USES_STACK(large_then_jumps, 264, jumps(ctx))
USES_STACK(half, 256, sink)
USES_STACK(two_halves, 256, half(ctx))
USES_STACK(over_half, 257, half(ctx))
ACCEPT(TC, tail_call_by_variable) { return bpf_tail_call(ctx, &programs, ctx->mark), 0; }
ACCEPT(TC, tail_call_from_a_function) { return small_then_jumps(ctx); }
REJECT(TC, tail_call_under_much_stack, "tail_calls are not allowed when call stack of previous frames") { return large_then_jumps(ctx); }
REJECT(TC, tail_call_into_a_ring, "expected prog array map for tail call") { return bpf_tail_call(ctx, &ring, 0), 0; }
REJECT(TC, tail_call_with_a_reference, "tail_call would lead to reference leak") {
    void *record = bpf_ringbuf_reserve(&ring, 8, 0);
    return bpf_tail_call(ctx, &programs, 0), record != 0;
}
ACCEPT(TC, stack_exactly_full) { return two_halves(ctx); }
REJECT(TC, stack_one_byte_over, "combined stack size of 3 calls is 528") { return over_half(ctx); }
ACCEPT(KPROBE, private_stacks_are_not_summed) { return over_half(ctx); }

static NOINLINE int insists(u64 value) {
    if (value > 15)
        bpf_throw(1);
    return table[value];
}
static long throws(void) {
    bpf_throw(0);
    return 0;
}
NOINLINE int on_exception(u64 cookie) { return cookie & 1; }
NOINLINE int on_exception_with_two(u64 cookie, u64 other) { return cookie & other; }
#define CAUGHT(callback) TAG("exception_callback:" #callback)
ACCEPT(TC, thrown_from_a_function) { return insists(sink); }
CAUGHT(on_exception)
ACCEPT(EGRESS, thrown_and_caught) { return bpf_throw(sink), 1; }
REJECT(EGRESS, thrown_out_of_range, "should have been in [0, 3]") { return bpf_throw(9), 1; }
CAUGHT(on_exception_with_two)
REJECT(TC, caught_by_the_wrong_type, "exception cb only supports single integer argument") { return insists(sink); }
REJECT(TC, thrown_from_a_callback, "cannot be called from callback subprog") { return bpf_loop(2, throws, 0, 0); }
REJECT(TC, thrown_with_a_reference, "Unreleased reference") {
    bpf_ringbuf_reserve(&ring, 8, 0);
    return bpf_throw(0), 0;
}
