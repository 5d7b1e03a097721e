/* Callbacks that run later: timers and work queues. */
#include "area.h"

struct alarm { u64 fired; struct bpf_timer timer; };
struct job { struct bpf_wq work; u64 done; };
struct plain { u64 words[3]; };
MAP(alarms, HASH, 4, u32, struct alarm);
MAP(other_alarms, ARRAY, 4, u32, struct alarm);
MAP(jobs, ARRAY, 1, u32, struct job);
MAP(other_jobs, ARRAY, 1, u32, struct job);
MAP(plain, ARRAY, 1, u32, struct plain);

static int rearms(void *map, u32 *key, struct alarm *alarm) {
    alarm->fired += *key;
    bpf_timer_init(&alarm->timer, map, 1);
    bpf_timer_set_callback(&alarm->timer, rearms);
    bpf_timer_start(&alarm->timer, 1000, 0);
    return 0;
}
static int returns_one(void) { return 1; }
static int reads_a_fourth_argument(void *map UNUSED, u32 *key UNUSED, struct alarm *alarm, u64 extra) {
    alarm->fired = extra;
    return 0;
}
static int spins(void) {
    while (sink) {}
    return 0;
}
static NOINLINE int fills_stack(void) {
    u8 buffer[300];
    return bpf_get_current_comm(buffer, sizeof buffer);
}
static int needs_much_stack(void) {
    u8 buffer[300];
    sink = bpf_get_current_comm(buffer, sizeof buffer) + fills_stack();
    return 0;
}

static INLINE int arm(void *callback) {
    LOOKUP(struct alarm, alarm, alarms);
    bpf_timer_init(&alarm->timer, &alarms, 1);
    return bpf_timer_set_callback(&alarm->timer, callback);
}
static long arms_in_a_loop(void) { return arm(rearms) != 0; }

ACCEPT(TC, timer_rearms_itself) { return arm(rearms); }
ACCEPT(TC, timer_set_from_a_callback) { return bpf_loop(3, arms_in_a_loop, 0, 0); }
ACCEPT(SLEEPABLE, timer_in_a_sleepable_program) { return arm(rearms) ? -1 : 0; }
REJECT(TC, timer_returns_one, "At async callback return the register R0 has smin=1 smax=1") { return arm(returns_one); }
REJECT(TC, timer_has_three_arguments, "R4 !read_ok") { return arm(reads_a_fourth_argument); }
REJECT(TC, timer_never_ends, "infinite loop detected") { return arm(spins); }
REJECT(TC, timer_stack_too_deep, "combined stack size") { return arm(needs_much_stack); }
REJECT(KPROBE, timer_in_a_tracing_program, "tracing progs cannot use bpf_timer yet") { return arm(rearms); }
REJECT(TC, timer_of_another_map, "doesn't match map pointer in R2") {
    LOOKUP(struct alarm, alarm, alarms);
    return bpf_timer_init(&alarm->timer, &other_alarms, 1);
}
REJECT(TC, timer_at_the_wrong_offset, "doesn't point to 'struct bpf_timer'") {
    LOOKUP(struct alarm, alarm, alarms);
    return bpf_timer_cancel(alarm);
}
REJECT(TC, timer_at_a_variable_offset, "doesn't have constant offset") {
    LOOKUP(struct alarm, alarm, alarms);
    return bpf_timer_cancel((char *)alarm + (sink & 8));
}
REJECT(TC, timer_missing, "has no valid bpf_timer") {
    LOOKUP(struct plain, value, plain);
    return bpf_timer_cancel(value);
}
REJECT(TC, timer_on_the_stack, "type=fp expected=map_value") { return bpf_timer_cancel(&(struct bpf_timer){}); }
REJECT(TC, timer_read, "bpf_timer cannot be accessed directly") {
    LOOKUP(struct alarm, alarm, alarms);
    return alarm->timer.opaque[1];
}
REJECT(TC, timer_filled_by_a_helper, "bpf_timer cannot be accessed directly") {
    LOOKUP(struct alarm, alarm, alarms);
    return bpf_skb_load_bytes(ctx, 0, alarm, 9);
}

static int works(void *map UNUSED, int *key, void *value) {
    ((struct job *)value)->done = *key;
    return 0;
}
static int sleeps(void *map UNUSED, int *key UNUSED, void *value) {
    bpf_copy_from_user(&((struct job *)value)->done, 8, 0);
    return 0;
}
static INLINE int queue(int (*callback)(void *, int *, void *)) {
    LOOKUP(struct job, job, jobs);
    bpf_wq_init(&job->work, &jobs, 0);
    bpf_wq_set_callback_impl(&job->work, callback, 0, 0);
    return bpf_wq_start(&job->work, 0);
}
ACCEPT(TC, work_queued) { return queue(works); }
ACCEPT(SYSCALL, work_may_sleep) { return queue(sleeps); }
REJECT(SYSCALL, timer_may_not_sleep, "helper call might sleep") { return arm(sleeps); }
REJECT(TC, work_of_another_map, "doesn't match map pointer in R2") {
    LOOKUP(struct job, job, jobs);
    return bpf_wq_init(&job->work, &other_jobs, 0);
}
REJECT(TC, work_at_the_wrong_offset, "doesn't point to 'struct bpf_wq'") {
    LOOKUP(struct job, job, jobs);
    return bpf_wq_start((void *)&job->done, 0);
}
