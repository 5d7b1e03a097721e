/* Open-coded iterators: new, next and destroy, and when a loop over one converges. */
#include "area.h"

RING(ring, RINGBUF);
u8 table[16];
struct bpf_iter_num global_iterator;

#define NUMBERS(name, end) struct bpf_iter_num name; bpf_iter_num_new(&name, 0, end)
/* The outer loop runs once, to destroy the iterator after a break too. */
#define EACH(kind, item, ...) \
    for (struct bpf_iter_##kind item##_iterator, \
         *item##_live = (bpf_iter_##kind##_new(&item##_iterator, ##__VA_ARGS__), &item##_iterator); \
         item##_live; bpf_iter_##kind##_destroy(item##_live), item##_live = 0) \
        for (__typeof__(bpf_iter_##kind##_next(0)) item; (item = bpf_iter_##kind##_next(&item##_iterator));)

ACCEPT(RAW, never_advanced) {
    NUMBERS(numbers, 4);
    bpf_iter_num_destroy(&numbers);
    return 0;
}
ACCEPT(RAW, advanced_without_a_loop) {
    NUMBERS(numbers, 4);
    int *first = bpf_iter_num_next(&numbers);
    int *second = first ? bpf_iter_num_next(&numbers) : 0;
    sink = second ? *first + *second : 0;
    bpf_iter_num_destroy(&numbers);
    return 0;
}
REJECT(RAW, never_destroyed, "Unreleased reference") {
    NUMBERS(numbers, 4);
    return 0;
}
REJECT(RAW, left_early, "Unreleased reference") {
    NUMBERS(numbers, 4);
    while (bpf_iter_num_next(&numbers))
        if (sink)
            return 1;
    bpf_iter_num_destroy(&numbers);
    return 0;
}
REJECT(RAW, never_created, "expected an initialized iter_num") { return bpf_iter_num_next(&(struct bpf_iter_num){}) != 0; }
REJECT(RAW, created_twice, "expected uninitialized iter_num") {
    NUMBERS(numbers, 4);
    return bpf_iter_num_new(&numbers, 0, 4);
}
REJECT(RAW, destroyed_twice, "expected an initialized iter_num") {
    NUMBERS(numbers, 4);
    bpf_iter_num_destroy(&numbers);
    bpf_iter_num_destroy(&numbers);
    return 0;
}
REJECT(RAW, overwritten, "expected an initialized iter_num") {
    NUMBERS(numbers, 4);
    ((volatile u8 *)&numbers)[3] = 0;
    bpf_iter_num_destroy(&numbers);
    return 0;
}
REJECT(RAW, filled_by_a_helper, "expected an initialized iter_num") {
    NUMBERS(numbers, 4);
    bpf_get_current_comm(&numbers, 8);
    bpf_iter_num_destroy(&numbers);
    return 0;
}
REJECT(RAW, read_directly, "invalid read from stack") {
    NUMBERS(numbers, 4);
    return ONCE(numbers.opaque[0]);
}
REJECT(RAW, of_another_kind, "expected an initialized iter_num") {
    struct bpf_iter_bits bits;
    bpf_iter_bits_new(&bits, &(u64){5}, 1);
    return bpf_iter_num_next((void *)&bits) != 0;
}
REJECT(RAW, not_on_the_stack, "expected pointer to an iterator on stack") { return bpf_iter_num_new(&global_iterator, 0, 4); }
REJECT(RAW, misaligned, "expected uninitialized iter_num") {
    u64 words[2];
    return bpf_iter_num_new((void *)((char *)words + 4), 0, 4);
}
REJECT(RAW, item_unchecked, "invalid mem access 'scalar'") {
    NUMBERS(numbers, 4);
    return *bpf_iter_num_next(&numbers);
}
REJECT(RAW, item_written, "cannot write into rdonly_mem") {
    EACH(num, i, 0, 4) *i = 0;
    return 0;
}
REJECT(RAW, item_overread, "invalid access to memory, mem_size=4") {
    EACH(num, i, 0, 4) sink = i[1];
    return 0;
}
REJECT(RAW, item_is_unbounded, "unbounded memory access") {
    EACH(num, i, 0, 4) table[(u32)*i] = 1;
    return 0;
}
ACCEPT(RAW, sum_converges) {
    u64 sum = 0;
    EACH(num, i, 0, 1000000) sum += table[*i & 15];
    return sum;
}
ACCEPT(RAW, counter_is_widened) {
    u64 count = 0;
    EACH(num, i, 0, 1000000) count++;
    return count;
}
ACCEPT(RAW, precise_counter_wraps) {
    u64 at = 0;
    EACH(num, i, 0, 1000) {
        table[at] = *i;
        at = (at + 3) & 7;
    }
    return 0;
}
REJECT(RAW, precise_counter_overruns, "invalid access to map value") {
    u64 at = 0;
    EACH(num, i, 0, 2) table[at += 3] = 1;
    return 0;
}
REJECT(RAW, harm_takes_three_rounds, "invalid access to map value") {
    u64 now = 0, soon = 0, later = 0;
    EACH(num, i, 0, 9) {
        if (bpf_get_prandom_u32() & 1)
            table[now] = 1;
        now = soon;
        soon = later;
        later = 4000;
        OPAQUE(now);
        OPAQUE(soon);
    }
    return 0;
}
ACCEPT(RAW, three_deep_with_exits) {
    u64 found = 0;
    EACH(num, i, 0, 9) EACH(num, j, *i, 9) {
        if (table[*j & 15] == 3)
            continue;
        EACH(num, k, 0, *j) if (table[*k & 15] == *i) {
            found++;
            break;
        }
    }
    return found;
}
ACCEPT(RAW, two_in_step) {
    NUMBERS(left, 4);
    NUMBERS(right, 9);
    for (int *a, *b; (a = bpf_iter_num_next(&left)) && (b = bpf_iter_num_next(&right));)
        sink = *a * *b;
    bpf_iter_num_destroy(&left);
    bpf_iter_num_destroy(&right);
    return 0;
}
ACCEPT(RAW, drained_stays_drained) {
    NUMBERS(numbers, 4);
    while (bpf_iter_num_next(&numbers)) {}
    if (bpf_iter_num_next(&numbers))
        sink = 1;
    bpf_iter_num_destroy(&numbers);
    return 0;
}
static NOINLINE int step(struct bpf_iter_num *numbers) {
    int *next = bpf_iter_num_next(numbers);
    return next ? *next & 15 : -1;
}
static long walks(u64 round UNUSED, u64 *sum) {
    EACH(num, i, 0, 5) *sum += *i;
    return 0;
}
ACCEPT(RAW, advanced_by_a_function) {
    NUMBERS(numbers, 40);
    for (int i; (i = step(&numbers)) >= 0;)
        table[i & 15]++;
    bpf_iter_num_destroy(&numbers);
    return 0;
}
ACCEPT(RAW, inside_and_around_a_callback) {
    u64 sum = 0;
    EACH(num, i, 0, 5) bpf_loop(7, walks, &sum, 0);
    return sum;
}
ACCEPT(RAW, reference_each_round) {
    EACH(num, i, 0, 5) {
        int *record = bpf_ringbuf_reserve(&ring, 4, 0);
        if (!record)
            break;
        *record = *i;
        bpf_ringbuf_submit(record, 0);
    }
    return 0;
}
REJECT(TC, packet_cursor_overruns, "invalid access to packet") {
    u8 *at = PACKET(data);
    if (at + 4 > PACKET(data_end))
        return 0;
    EACH(num, i, 0, 4) sink = *at++;
    return 0;
}

ACCEPT(RAW, bits) {
    EACH(bits, bit, &(u64){0x55}, 1) sink = *bit;
    return 0;
}
ACCEPT(NEW_TASK, areas_of_a_task) {
    EACH(task_vma, area, (void *)ctx[0], 0) sink = area->vm_file->f_flags;
    return 0;
}
REJECT(NEW_TASK, areas_of_an_untrusted_task, "must be") {
    EACH(task_vma, area, ((struct task_struct *)ctx[0])->last_wakee, 0) sink = area->vm_start;
    return 0;
}
ACCEPT(LSM, tasks_where_rcu_is_implied) {
    EACH(task, task, 0, 0) sink = task->pid;
    return 0;
}
ACCEPT(SLEEPABLE, tasks_under_rcu) {
    bpf_rcu_read_lock();
    EACH(task, task, 0, 0) EACH(task, thread, bpf_get_current_task_btf(), 2) sink = thread == task;
    bpf_rcu_read_unlock();
    return 0;
}
REJECT(SLEEPABLE, tasks_without_rcu, "requires RCU critical section protection") {
    EACH(task, task, 0, 0) sink = task->pid;
    return 0;
}
REJECT(SLEEPABLE, tasks_across_a_gap_in_rcu, "expected an RCU CS when using bpf_iter_task_next") {
    bpf_rcu_read_lock();
    EACH(task, task, 0, 0) {
        bpf_rcu_read_unlock();
        bpf_rcu_read_lock();
    }
    bpf_rcu_read_unlock();
    return 0;
}
static INLINE int count_members(void) {
    struct cgroup *root = bpf_cgroup_from_id(1);
    if (!root)
        return 0;
    EACH(css, css, &root->self, 1) sink = css->cgroup->level;
    EACH(css_task, task, &root->self, 0) sink = task->pid;
    bpf_cgroup_release(root);
    return 0;
}
ACCEPT(LSM, cgroups_and_their_tasks) { return count_members(); }
REJECT(FENTRY, tasks_of_a_cgroup_while_tracing, "css_task_iter is only allowed in") { return count_members(); }
ACCEPT(SYSCALL, slab_caches) {
    EACH(kmem_cache, cache) sink = cache->size;
    return 0;
}
REJECT(TC, slab_caches_without_sleeping, "must be sleepable") {
    EACH(kmem_cache, cache) sink = cache->size;
    return 0;
}
