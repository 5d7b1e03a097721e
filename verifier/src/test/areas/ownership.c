/* References, kptrs, RCU, locks and sleeping. */
#include "area.h"

struct guarded { u32 before; struct bpf_spin_lock lock; u64 count; };
struct resilient { struct bpf_res_spin_lock lock; u64 count; };
typedef struct totals { u64 sum; } totals_t;
typedef struct task_struct task_t;
typedef struct bpf_cpumask mask_t;
struct holder {
    task_t KPTR *task;
    mask_t KPTR *mask;
    task_t __attribute__((btf_type_tag("kptr_untrusted"))) *hint;
    totals_t __attribute__((btf_type_tag("percpu_kptr"))) *totals;
};
MAP(guarded, HASH, 4, u32, struct guarded);
MAP(resilient, ARRAY, 1, u32, struct resilient);
MAP(holders, ARRAY, 1, u32, struct holder);
RING(ring, RINGBUF);
char text[64];
extern const struct rq { u32 nr_running; } __attribute__((preserve_access_index)) runqueues __attribute__((section(".ksyms")));

#define TASK ((struct task_struct *)ctx[0])
#define SOCKET_OF(name) \
    struct bpf_sock *name = bpf_sk_lookup_tcp(ctx, text, 12, -1, 0); \
    if (!name) \
        return 0

ACCEPT(TC, socket_released_by_its_cast) {
    SOCKET_OF(socket);
    struct tcp_sock *tcp = bpf_skc_to_tcp_sock(socket);
    return bpf_sk_release(tcp ? (void *)tcp : socket);
}
REJECT(TC, cast_used_after_release, "invalid mem access 'scalar'") {
    SOCKET_OF(socket);
    struct bpf_tcp_sock *tcp = bpf_tcp_sock(socket);
    bpf_sk_release(socket);
    return tcp ? tcp->snd_cwnd : 0;
}
REJECT(TC, socket_of_the_skb_released, "must be referenced when passed to release function") {
    struct bpf_sock *socket = ctx->sk;
    return socket ? bpf_sk_release(socket) : 0;
}
REJECT(TC, record_left_on_an_early_return, "Unreleased reference") {
    u32 *record = bpf_ringbuf_reserve(&ring, 8, 0);
    if (!record)
        return 0;
    if (bpf_skb_load_bytes(ctx, 0, record, 8))
        return 2;
    bpf_ringbuf_submit(record, 0);
    return 0;
}
REJECT(TC, record_submitted_by_its_middle, "must have zero offset when passed to release func") {
    u32 *record = bpf_ringbuf_reserve(&ring, 8, 0);
    if (record)
        bpf_ringbuf_submit(record + 1, 0);
    return 0;
}

static INLINE int acquire(struct task_struct *task) {
    if ((task = bpf_task_acquire(task)))
        bpf_task_release(task);
    return 0;
}
ACCEPT(NEW_TASK, trusted_task_acquired) { return acquire(TASK); }
ACCEPT(NEW_TASK, parent_acquired) { return acquire(TASK->real_parent); }
REJECT(NEW_TASK, unprotected_field_acquired, "must be a rcu pointer") { return acquire(TASK->last_wakee); }
REJECT(SLEEPABLE, parent_acquired_without_rcu, "must be a rcu pointer") { return acquire(bpf_get_current_task_btf()->real_parent); }
ACCEPT(SLEEPABLE, parent_acquired_under_rcu) {
    bpf_rcu_read_lock();
    acquire(bpf_get_current_task_btf()->real_parent);
    bpf_rcu_read_unlock();
    return 0;
}
REJECT(SLEEPABLE, parent_acquired_after_rcu, "must be a rcu pointer") {
    bpf_rcu_read_lock();
    struct task_struct *parent = bpf_get_current_task_btf()->real_parent;
    bpf_rcu_read_unlock();
    return acquire(parent);
}
REJECT(SLEEPABLE, rcu_left_open, "cannot be used inside bpf_rcu_read_lock-ed region") { return bpf_rcu_read_lock(), 0; }
REJECT(SLEEPABLE, rcu_never_opened, "unmatched rcu read unlock") { return bpf_rcu_read_unlock(), 0; }
REJECT(RAW, address_of_a_task_followed, "invalid mem access 'scalar'") { return bpf_get_current_task()->pid; }
ACCEPT(RAW, address_of_a_task_cast) {
    return ((struct task_struct *)bpf_rdonly_cast(bpf_get_current_task(), KERNEL_TYPE(struct task_struct)))->real_parent->pid;
}
ACCEPT(TC, context_cast) { return ((struct sk_buff *)bpf_cast_to_kern_ctx(ctx))->data[3]; }
REJECT(NEW_TASK, task_written, "only read is supported") { return TASK->pid = 0; }
REJECT(NEW_TASK, name_at_a_variable_index, "invalid variable offset") { return TASK->comm[sink & 7]; }
REJECT(NEW_TASK, argument_that_is_not_there, "doesn't have 3-th argument") { return ctx[2]; }
ACCEPT(RAW, this_cpus_variable) { return ((struct rq *)bpf_this_cpu_ptr(&runqueues))->nr_running; }
REJECT(RAW, another_cpus_variable_unchecked, "or_null") { return ((struct rq *)bpf_per_cpu_ptr(&runqueues, 1))->nr_running; }
REJECT(RAW, per_cpu_variable_read_directly, "access percpu memory") { return ONCE(runqueues.nr_running); }

ACCEPT(NEW_TASK, kptr_exchanged) {
    LOOKUP(struct holder, holder, holders);
    struct task_struct *task = bpf_task_acquire(TASK);
    if (task && (task = bpf_kptr_xchg(&holder->task, task)))
        bpf_task_release(task);
    return 0;
}
ACCEPT(NEW_TASK, kptr_read_under_rcu) {
    LOOKUP(struct holder, holder, holders);
    struct bpf_cpumask *mask = holder->mask;
    if (mask)
        bpf_cpumask_set_cpu(0, mask);
    return 0;
}
ACCEPT(NEW_TASK, untrusted_kptr_stored) {
    LOOKUP(struct holder, holder, holders);
    struct task_struct *old = holder->hint;
    holder->hint = TASK;
    return old ? old->pid : 0;
}
REJECT(NEW_TASK, kptr_stored, "store to referenced kptr disallowed") {
    LOOKUP(struct holder, holder, holders);
    return (long)(holder->task = 0);
}
REJECT(NEW_TASK, kptr_given_what_is_not_owned, "must be referenced") {
    LOOKUP(struct holder, holder, holders);
    return bpf_kptr_xchg(&holder->task, TASK) != 0;
}
REJECT(NEW_TASK, kptr_of_another_type, "invalid kptr access") {
    LOOKUP(struct holder, holder, holders);
    struct bpf_cpumask *mask = bpf_cpumask_create();
    return mask && bpf_kptr_xchg(&holder->task, mask);
}
ACCEPT(TC, per_cpu_object) {
    LOOKUP(struct holder, holder, holders);
    struct totals *totals = bpf_percpu_obj_new_impl(LOCAL_TYPE(struct totals), 0);
    if (totals && (totals = bpf_kptr_xchg(&holder->totals, totals)))
        bpf_percpu_obj_drop_impl(totals, 0);
    if ((totals = holder->totals))
        ((struct totals *)bpf_this_cpu_ptr(totals))->sum++;
    return 0;
}

static NOINLINE void bumps(struct guarded *value) { value->count++; }
NOINLINE int bumps_globally(void) { return sink++; }
#define LOCK(name) LOOKUP(struct guarded, name, guarded); bpf_spin_lock(&name->lock)
ACCEPT(TC, locked_around_a_function) {
    LOCK(value);
    bumps(value);
    return bpf_spin_unlock(&value->lock), 0;
}
REJECT(TC, locked_around_a_global_function, "global function calls are not allowed while holding a lock") {
    LOCK(value);
    sink = bumps_globally();
    return bpf_spin_unlock(&value->lock), 0;
}
REJECT(TC, lock_kept, "cannot be used inside bpf_spin_lock-ed region") {
    LOCK(value);
    return 0;
}
REJECT(TC, another_value_unlocked, "bpf_spin_unlock of different lock") {
    LOOKUP(struct guarded, other, guarded);
    LOCK(value);
    return bpf_spin_unlock(&other->lock), 0;
}
REJECT(TC, two_locks, "function calls are not allowed while holding a lock") {
    LOOKUP(struct guarded, other, guarded);
    LOCK(value);
    return bpf_spin_lock(&other->lock), 0;
}
REJECT(TC, lock_overwritten, "bpf_spin_lock cannot be accessed directly") {
    LOOKUP(struct guarded, value, guarded);
    return *(volatile u64 *)value = 0;
}
REJECT(SOCKET, lock_in_a_socket_filter, "socket filter progs cannot use bpf_spin_lock yet") {
    LOCK(value);
    return 0;
}
ACCEPT(TC, resilient_lock) {
    LOOKUP(struct resilient, value, resilient);
    if (bpf_res_spin_lock(&value->lock))
        return 0;
    value->count++;
    return bpf_res_spin_unlock(&value->lock), 0;
}
REJECT(TC, resilient_lock_may_fail, "bpf_res_spin_unlock without taking a lock") {
    LOOKUP(struct resilient, value, resilient);
    bpf_res_spin_lock(&value->lock);
    return bpf_res_spin_unlock(&value->lock), 0;
}
REJECT(TC, interrupts_restored_out_of_order, "cannot restore irq state out of order") {
    unsigned long outer, inner;
    bpf_local_irq_save(&outer);
    bpf_local_irq_save(&inner);
    return bpf_local_irq_restore(&outer), 0;
}

static INLINE int sleep(void) { return bpf_copy_from_user(text, 8, (void *)sink) ? -1 : 0; }
NOINLINE int sleeps_globally(void) { return sleep(); }
ACCEPT(SLEEPABLE, sleeps) { return bpf_d_path(&((struct file *)ctx[0])->f_path, text, sizeof text) < 0 ? 0 : sleep(); }
REJECT(LSM, sleeps_where_it_may_not, "helper call might sleep in a non-sleepable prog") { return sleep(); }
REJECT(SLEEPABLE, sleeps_under_rcu, "in rcu_read_lock region") { return bpf_rcu_read_lock(), sleep(); }
REJECT(SLEEPABLE, sleeps_without_preemption, "in non-preemptible region") { return bpf_preempt_disable(), sleep(); }
REJECT(SLEEPABLE, global_function_sleeps_under_rcu, "global functions that may sleep are not allowed") { return bpf_rcu_read_lock(), sleeps_globally(); }
#define SLEEPING_FENTRY "fentry.s/vfs_read", u64
REJECT(SLEEPING_FENTRY, function_that_cannot_sleep, "vfs_read is not sleepable") { return 0; }
REJECT(LSM, hook_returns_a_positive_number, "should have been in [-4095, 0]") { return 1; }
