/* Callbacks that a helper runs before it returns: any number of times, none included. */
#include "area.h"

struct counter { u64 hits, misses; };
MAP(counters, HASH, 8, u32, struct counter);
MAP(per_cpu, PERCPU_ARRAY, 8, u32, struct counter);
MAP_WITH(queue, QUEUE, 8, 0, u64 *value;);
RING(ring, RINGBUF);
u8 table[16];

struct cursor { u64 index; u8 *place; };

static long idles(void) { return 0; }
static long advances(u64 round UNUSED, struct cursor *cursor) {
    table[cursor->index] = 1;
    cursor->index += 5;
    return 0;
}
static long advances_with_a_check(u64 round UNUSED, struct cursor *cursor) {
    u64 index = cursor->index;
    if (index >= sizeof table)
        return 1;
    table[index] = 1;
    cursor->index = index + 5;
    return 0;
}
static long counts(u64 round UNUSED, struct cursor *cursor) {
    cursor->index++;
    return 0;
}
static long points(u64 round UNUSED, struct cursor *cursor) {
    cursor->place = table;
    return 0;
}
static long spoils(u64 round UNUSED, struct cursor *cursor) {
    sink = *cursor->place;
    cursor->place = 0;
    return 0;
}
static long indexes_by_round(u64 round) { return table[round] & 1; }

ACCEPT(RAW, bound_keeps_the_index_inside) { return bpf_loop(4, advances, &(struct cursor){}, 0); }
REJECT(RAW, bound_one_too_high, "invalid access to map value") { return bpf_loop(6, advances, &(struct cursor){}, 0); }
REJECT(RAW, bound_unknown, "invalid access to map value") { return bpf_loop(sink, advances, &(struct cursor){}, 0); }
ACCEPT(RAW, bound_is_a_range) { return bpf_loop(sink & 3, advances, &(struct cursor){}, 0); }
ACCEPT(RAW, bound_zero_never_calls) { return bpf_loop(0, advances, 0, 0); }
ACCEPT(RAW, checked_each_round) { return bpf_loop(1000, advances_with_a_check, &(struct cursor){}, 0); }
ACCEPT(RAW, counter_is_widened) {
    struct cursor cursor = {};
    bpf_loop(1 << 20, counts, &cursor, 0);
    return cursor.index;
}
REJECT(RAW, counter_as_index_is_not_widened, "invalid access to map value") {
    struct cursor cursor = {};
    bpf_loop(20, counts, &cursor, 0);
    return table[cursor.index];
}
REJECT(RAW, may_not_run_at_all, "invalid mem access 'scalar'") {
    struct cursor cursor = {};
    bpf_loop(1, points, &cursor, 0);
    return *cursor.place;
}
ACCEPT(RAW, first_round_is_safe) { return bpf_loop(1, spoils, &(struct cursor){0, table}, 0); }
REJECT(RAW, second_round_is_not, "invalid mem access 'scalar'") { return bpf_loop(2, spoils, &(struct cursor){0, table}, 0); }
REJECT(RAW, round_number_is_unbounded, "unbounded min value") { return bpf_loop(4, indexes_by_round, 0, 0); }
ACCEPT(RAW, flags_prevent_inlining) { return bpf_loop(2, idles, 0, sink); }
ACCEPT(RAW, either_of_two_callbacks) { return bpf_loop(2, sink ? (void *)counts : (void *)points, &(struct cursor){}, 0); }
REJECT(RAW, data_is_not_on_the_stack, "type=map_value expected=fp") { return bpf_loop(2, idles, table, 0); }
REJECT(RAW, callback_is_a_number, "expected=func") { return bpf_loop(2, (void *)sink, 0, 0); }

static long returns_two(void) { return 2; }
static long returns_anything(void) { return sink; }
static long returns_a_pointer(u64 round UNUSED, void *data) { return (long)data; }
NOINLINE int is_global(void) { return sink & 1; }
REJECT(RAW, result_too_high, "At callback return the register R0 has smin=2 smax=2") { return bpf_loop(2, returns_two, 0, 0); }
REJECT(RAW, result_unknown, "At callback return") { return bpf_loop(2, returns_anything, 0, 0); }
REJECT(RAW, result_on_the_stack, "cannot return stack pointer") { return bpf_loop(2, returns_a_pointer, &(u64){0}, 0); }
REJECT(RAW, global_callback, "callback function not static") { return bpf_loop(2, is_global, 0, 0); }

static long nests(u64 round UNUSED, struct cursor *cursor) { return bpf_loop(2, advances, cursor, 0) < 0; }
static long nests_counting(u64 round UNUSED, struct cursor *cursor) { return bpf_loop(100, counts, cursor, 0) < 0; }
static long recurses(void) { return bpf_loop(2, recurses, 0, 0) < 0; }
ACCEPT(RAW, nested_bounds_multiply) { return bpf_loop(2, nests, &(struct cursor){}, 0); }
REJECT(RAW, nested_bounds_overrun, "invalid access to map value") { return bpf_loop(3, nests, &(struct cursor){}, 0); }
ACCEPT(RAW, nested_widening) { return bpf_loop(100, nests_counting, &(struct cursor){}, 0); }
REJECT(RAW, callback_recurses, "the call stack of 9 frames is too deep") { return bpf_loop(2, recurses, 0, 0); }

static long reserves(u64 round UNUSED, void **record) {
    *record = bpf_ringbuf_reserve(&ring, 8, 0);
    return 0;
}
static long submits(u64 round UNUSED, void **record) {
    bpf_ringbuf_submit(*record, 0);
    return 0;
}
static long pulls(u64 round UNUSED, void **skb) { return bpf_skb_pull_data(*skb, 0) < 0; }
REJECT(RAW, acquired_each_round, "Unreleased reference") {
    void *record = 0;
    bpf_loop(2, reserves, &record, 0);
    if (record)
        bpf_ringbuf_submit(record, 0);
    return 0;
}
REJECT(RAW, released_by_no_round, "Unreleased reference") {
    void *record = bpf_ringbuf_reserve(&ring, 8, 0);
    return record ? bpf_loop(2, submits, &record, 0) : 0;
}
REJECT(TC, callback_moves_the_packet, "invalid mem access 'scalar'") {
    u8 *data = PACKET(data);
    if (data + 1 > PACKET(data_end))
        return 0;
    bpf_loop(2, pulls, &ctx, 0);
    return *data;
}

static long sums(struct bpf_map *map, u32 *key, struct counter *value, u64 *sum) {
    *sum += value->hits + *key;
    value->misses = 0;
    return bpf_map_lookup_elem(map, key) == 0;
}
static long overreads_key(void *map UNUSED, u64 *key) { return *key & 1; }
static long writes_key(void *map UNUSED, u32 *key) { return *key = 0; }
static long overreads_value(void *map UNUSED, u32 *key UNUSED, struct counter *value) { return value[1].hits & 1; }
static long keeps_value(void *map UNUSED, u32 *key UNUSED, struct counter *value, struct counter **kept) {
    *kept = value;
    return 1;
}
ACCEPT(TC, each_element) { return bpf_for_each_map_elem(&counters, sums, &(u64){0}, 0); }
ACCEPT(TC, each_element_per_cpu) { return bpf_for_each_map_elem(&per_cpu, sums, &(u64){0}, 0); }
ACCEPT(TC, each_element_of_either_map) { return bpf_for_each_map_elem(sink ? (void *)&counters : (void *)&per_cpu, idles, 0, 0); }
ACCEPT(TC, element_kept) {
    struct counter *kept = 0;
    bpf_for_each_map_elem(&counters, keeps_value, &kept, 0);
    return kept ? kept->hits : 0;
}
REJECT(TC, key_overread, "invalid access to map key") { return bpf_for_each_map_elem(&counters, overreads_key, 0, 0); }
REJECT(TC, key_written, "write to change key R2 not allowed") { return bpf_for_each_map_elem(&counters, writes_key, 0, 0); }
REJECT(TC, value_overread, "invalid access to map value") { return bpf_for_each_map_elem(&counters, overreads_value, 0, 0); }
REJECT(TC, each_element_of_a_queue, "callback function not allowed for map") { return bpf_for_each_map_elem(&queue, idles, 0, 0); }
REJECT(TC, each_element_with_null_data, "invalid mem access 'scalar'") { return bpf_for_each_map_elem(&counters, sums, 0, 0); }

static long reads_area(struct task_struct *task, struct vm_area_struct *area, u64 *out) {
    *out = area->vm_start + task->pid;
    return 0;
}
static long writes_area(struct task_struct *task UNUSED, struct vm_area_struct *area) { return area->vm_start = 0; }
ACCEPT(RAW, area_read) { return bpf_find_vma(bpf_get_current_task_btf(), sink, reads_area, &(u64){0}, 0); }
REJECT(RAW, area_written, "only read is supported") { return bpf_find_vma(bpf_get_current_task_btf(), sink, writes_area, 0, 0); }
