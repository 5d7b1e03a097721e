/* Local and ring-buffer dynptrs: their stack slots, their life, and the memory that they give out. */
#include "area.h"

RING(ring, RINGBUF);
RING(user_ring, USER_RINGBUF);
MAP(values, ARRAY, 1, u32, struct bpf_dynptr);
char bytes[64];
const volatile char constants[16] = "constant";

#define LOCAL(name) struct bpf_dynptr name; bpf_dynptr_from_mem(bytes, sizeof bytes, 0, &name)
#define RESERVED(name) struct bpf_dynptr name; bpf_ringbuf_reserve_dynptr(&ring, 32, 0, &name)

ACCEPT(RAW, local_read_and_write) {
    u64 word;
    LOCAL(view);
    bpf_dynptr_read(&word, sizeof word, &view, 0, 0);
    return bpf_dynptr_write(&view, 8, &word, sizeof word, 0);
}
REJECT(RAW, local_over_stack, "Unsupported reg type fp for bpf_dynptr_from_mem data") {
    struct bpf_dynptr view;
    u64 word = 0;
    return bpf_dynptr_from_mem(&word, sizeof word, 0, &view);
}
REJECT(RAW, local_past_its_memory, "invalid access to map value") {
    struct bpf_dynptr view;
    return bpf_dynptr_from_mem(bytes, 4096, 0, &view);
}
REJECT(RAW, local_over_constants, "write into map forbidden") {
    struct bpf_dynptr view;
    return bpf_dynptr_from_mem((void *)constants, 8, 0, &view);
}
ACCEPT(RAW, ring_submit_or_discard) {
    RESERVED(record);
    if (sink)
        bpf_ringbuf_submit_dynptr(&record, 0);
    else
        bpf_ringbuf_discard_dynptr(&record, 0);
    return 0;
}
REJECT(RAW, ring_kept_when_reserving_fails, "Unreleased reference") {
    struct bpf_dynptr record;
    if (bpf_ringbuf_reserve_dynptr(&ring, 32, 0, &record))
        return 0;
    bpf_ringbuf_submit_dynptr(&record, 0);
    return 0;
}
REJECT(RAW, ring_released_twice, "arg 1 is an unacquired reference") {
    RESERVED(record);
    bpf_ringbuf_submit_dynptr(&record, 0);
    bpf_ringbuf_discard_dynptr(&record, 0);
    return 0;
}
REJECT(RAW, local_submitted, "arg 1 is an unacquired reference") {
    LOCAL(view);
    bpf_ringbuf_submit_dynptr(&view, 0);
    return 0;
}

/* Two aligned stack slots. */
ACCEPT(RAW, in_the_middle_of_an_array) {
    u64 words[5] = {};
    bpf_dynptr_from_mem(bytes, 8, 0, &words[1]);
    return bpf_dynptr_write(&words[1], 0, &words[3], 16, 0);
}
REJECT(RAW, misaligned_slots, "cannot pass in dynptr at an offset") {
    u64 words[3];
    return bpf_dynptr_from_mem(bytes, 8, 0, (char *)words + 4);
}
REJECT(RAW, one_slot_left, "cannot pass in dynptr at an offset=-8") {
    u64 word;
    return bpf_dynptr_from_mem(bytes, 8, 0, &word);
}
REJECT(RAW, at_a_variable_offset, "dynptr has to be at a constant offset") {
    u64 words[4];
    return bpf_dynptr_from_mem(bytes, 8, 0, (char *)words + (sink & 16));
}
REJECT(RAW, second_slot_as_dynptr, "Expected an initialized dynptr") {
    struct bpf_dynptr pair[2];
    bpf_dynptr_from_mem(bytes, 8, 0, &pair[0]);
    bpf_dynptr_from_mem(bytes, 8, 0, &pair[1]);
    return bpf_dynptr_read(bytes, 8, (char *)pair + 8, 0, 0);
}
REJECT(RAW, kept_in_a_map, "type=map_value expected=fp") {
    LOOKUP(struct bpf_dynptr, stored, values);
    return bpf_dynptr_from_mem(bytes, 8, 0, stored);
}
REJECT(RAW, slot_read_directly, "invalid read from stack") {
    LOCAL(view);
    return ONCE(view.opaque[1]);
}
REJECT(RAW, slots_passed_as_memory, "invalid read from stack") {
    LOCAL(view);
    return bpf_map_update_elem(&values, bytes, &view, 0);
}
REJECT(RAW, never_initialised, "Expected an initialized dynptr") {
    struct bpf_dynptr view = {};
    return bpf_dynptr_read(bytes, 8, &view, 0, 0);
}
REJECT(RAW, initialised_on_one_path, "Expected an initialized dynptr") {
    struct bpf_dynptr view;
    if (sink)
        bpf_dynptr_from_mem(bytes, 8, 0, &view);
    return bpf_dynptr_size(&view);
}

/* Overwriting. */
ACCEPT(RAW, local_initialised_again) {
    LOCAL(view);
    bpf_dynptr_from_mem(bytes + 8, 8, 0, &view);
    return bpf_dynptr_read(bytes, 8, &view, 0, 0);
}
ACCEPT(RAW, local_overwritten) {
    LOCAL(view);
    ONCE(view.opaque[0]) = 7;
    return ONCE(view.opaque[0]);
}
REJECT(RAW, used_after_one_byte_is_overwritten, "Expected an initialized dynptr") {
    LOCAL(view);
    ((volatile char *)&view)[13] = 1;
    return bpf_dynptr_read(bytes, 8, &view, 0, 0);
}
REJECT(RAW, used_after_a_variable_write, "Expected an initialized dynptr") {
    LOCAL(view);
    volatile char *start = (char *)&view;
    OPAQUE(start);
    start[sink & 7] = 1;
    return bpf_dynptr_read(bytes, 8, &view, 0, 0);
}
REJECT(RAW, filled_by_a_helper, "potential write to dynptr") {
    LOCAL(view);
    return bpf_get_current_comm(&view, sizeof view);
}
static INLINE void straddle(u64 *words) {
    bpf_dynptr_from_mem(bytes, 8, 0, &words[0]);
    bpf_dynptr_from_mem(bytes, 8, 0, &words[2]);
    bpf_dynptr_from_mem(bytes, 8, 0, &words[1]);
}
ACCEPT(RAW, straddler_lives) {
    u64 words[4];
    straddle(words);
    return bpf_dynptr_read(bytes, 8, &words[1], 0, 0);
}
REJECT(RAW, straddled_below_dies, "Expected an initialized dynptr") {
    u64 words[4];
    straddle(words);
    return bpf_dynptr_read(bytes, 8, &words[0], 0, 0);
}
REJECT(RAW, straddled_above_dies, "Expected an initialized dynptr") {
    u64 words[4];
    straddle(words);
    return bpf_dynptr_read(bytes, 8, &words[2], 0, 0);
}
REJECT(RAW, referenced_overwritten, "cannot overwrite referenced dynptr") {
    RESERVED(record);
    ONCE(record.opaque[1]) = 0;
    return 0;
}
REJECT(RAW, referenced_initialised_again, "cannot overwrite referenced dynptr") {
    RESERVED(record);
    return bpf_dynptr_from_mem(bytes, 8, 0, &record);
}
REJECT(RAW, referenced_straddled, "cannot overwrite referenced dynptr") {
    u64 words[3];
    bpf_ringbuf_reserve_dynptr(&ring, 8, 0, &words[0]);
    return bpf_dynptr_from_mem(bytes, 8, 0, &words[1]);
}
ACCEPT(RAW, slots_reused_after_release) {
    RESERVED(record);
    bpf_ringbuf_discard_dynptr(&record, 0);
    return bpf_dynptr_from_mem(bytes, 8, 0, &record);
}

/* Slices. */
ACCEPT(RAW, data_within_its_size) {
    RESERVED(record);
    u32 *data = bpf_dynptr_data(&record, 0, 16);
    if (data)
        data[sink & 3] = 1;
    bpf_ringbuf_submit_dynptr(&record, 0);
    return 0;
}
REJECT(RAW, data_past_its_size, "invalid access to memory, mem_size=16 off=16") {
    LOCAL(view);
    u32 *data = bpf_dynptr_data(&view, 0, 16);
    return data ? data[4] : 0;
}
REJECT(RAW, data_unchecked, "invalid mem access 'mem_or_null'") {
    LOCAL(view);
    return *(u32 *)bpf_dynptr_data(&view, 0, 16);
}
REJECT(RAW, data_of_variable_size, "R3 is not a known constant") {
    LOCAL(view);
    return bpf_dynptr_data(&view, 0, sink & 15) != 0;
}
REJECT(RAW, data_after_release, "invalid mem access 'scalar'") {
    RESERVED(record);
    u32 *data = bpf_dynptr_data(&record, 0, 16);
    bpf_ringbuf_submit_dynptr(&record, 0);
    return data ? *data : 0;
}
REJECT(RAW, data_after_initialising_again, "invalid mem access 'scalar'") {
    LOCAL(view);
    u32 *data = bpf_dynptr_data(&view, 0, 16);
    if (!data)
        return 0;
    bpf_dynptr_from_mem(bytes, 8, 0, &view);
    return *data;
}
ACCEPT(RAW, data_outlives_another_dynptr) {
    LOCAL(view);
    RESERVED(record);
    u32 *data = bpf_dynptr_data(&view, 0, 16);
    bpf_ringbuf_submit_dynptr(&record, 0);
    return data ? *data : 0;
}
REJECT(RAW, data_submitted_as_a_record, "expected=ringbuf_mem") {
    RESERVED(record);
    void *data = bpf_dynptr_data(&record, 0, 16);
    if (data)
        bpf_ringbuf_submit(data, 0);
    return 0;
}
ACCEPT(RAW, released_through_a_clone) {
    struct bpf_dynptr clone;
    RESERVED(record);
    bpf_dynptr_clone(&record, &clone);
    bpf_dynptr_adjust(&clone, 4, 8);
    bpf_ringbuf_submit_dynptr(&clone, 0);
    return 0;
}
REJECT(RAW, clone_after_release, "Expected an initialized dynptr") {
    struct bpf_dynptr clone;
    RESERVED(record);
    bpf_dynptr_clone(&record, &clone);
    bpf_ringbuf_submit_dynptr(&record, 0);
    return bpf_dynptr_size(&clone);
}
/* The kernel does not tie this kfunc's slice to the record. */
ACCEPT(RAW, kfunc_slice_after_release) {
    RESERVED(record);
    u8 *slice = bpf_dynptr_slice(&record, 0, 0, 4);
    bpf_ringbuf_submit_dynptr(&record, 0);
    return slice ? *slice : 0;
}
REJECT(RAW, slice_of_a_clone_after_release, "invalid mem access 'scalar'") {
    struct bpf_dynptr clone;
    RESERVED(record);
    bpf_dynptr_clone(&record, &clone);
    u8 *slice = bpf_dynptr_data(&clone, 0, 4);
    bpf_ringbuf_submit_dynptr(&record, 0);
    return slice ? *slice : 0;
}

/* Across frames. */
static NOINLINE void reserve_into(struct bpf_dynptr *record) { bpf_ringbuf_reserve_dynptr(&ring, 8, 0, record); }
static NOINLINE void submit_from(struct bpf_dynptr *record) { bpf_ringbuf_submit_dynptr(record, 0); }
static NOINLINE u8 *slice_of_own_dynptr(void) {
    LOCAL(view);
    return bpf_dynptr_data(&view, 0, 4);
}
NOINLINE int global_reads(struct bpf_dynptr *view) { return bpf_dynptr_read(bytes, 4, view, 0, 0); }
NOINLINE int global_initialises(struct bpf_dynptr *view) { return bpf_dynptr_from_mem(bytes, 4, 0, view); }

ACCEPT(RAW, lives_in_the_callers_frame) {
    struct bpf_dynptr record;
    reserve_into(&record);
    submit_from(&record);
    return 0;
}
ACCEPT(RAW, data_outlives_the_frame) {
    u8 *data = slice_of_own_dynptr();
    return data ? *data : 0;
}
ACCEPT(RAW, passed_to_a_global_function) {
    LOCAL(view);
    return global_reads(&view);
}
REJECT(RAW, initialised_by_a_global_function, "Dynptr has to be an uninitialized dynptr") {
    LOCAL(view);
    return global_initialises(&view);
}

/* The constant dynptr of bpf_user_ringbuf_drain. */
static long reads(struct bpf_dynptr *sample) {
    u64 *word = bpf_dynptr_data(sample, 0, 8);
    sink = word ? *word : 0;
    return bpf_dynptr_write(sample, 0, bytes, 4, 0) != 0;
}
static long initialises(struct bpf_dynptr *sample) { return bpf_dynptr_from_mem(bytes, 8, 0, sample) != 0; }
static long reserves(struct bpf_dynptr *sample) { return bpf_ringbuf_reserve_dynptr(&ring, 8, 0, sample) != 0; }
static long releases(struct bpf_dynptr *sample) {
    bpf_ringbuf_discard_dynptr(sample, 0);
    return 0;
}
static long peeks(struct bpf_dynptr *sample) { return sample->opaque[0] & 1; }
static long moves(struct bpf_dynptr *sample) { return bpf_dynptr_read(bytes, 4, sample + 1, 0, 0) != 0; }
static long clones(struct bpf_dynptr *sample) {
    struct bpf_dynptr clone;
    bpf_dynptr_clone(sample, &clone);
    return bpf_dynptr_slice(&clone, 0, 0, 4) != 0;
}

ACCEPT(RAW, sample_read) { return bpf_user_ringbuf_drain(&user_ring, reads, 0, 0); }
ACCEPT(RAW, sample_cloned) { return bpf_user_ringbuf_drain(&user_ring, clones, 0, 0); }
REJECT(RAW, sample_initialised, "Dynptr has to be an uninitialized dynptr") { return bpf_user_ringbuf_drain(&user_ring, initialises, 0, 0); }
REJECT(RAW, sample_reserved, "Dynptr has to be an uninitialized dynptr") { return bpf_user_ringbuf_drain(&user_ring, reserves, 0, 0); }
REJECT(RAW, sample_released, "cannot release unowned const bpf_dynptr") { return bpf_user_ringbuf_drain(&user_ring, releases, 0, 0); }
REJECT(RAW, sample_dereferenced, "invalid mem access 'dynptr_ptr'") { return bpf_user_ringbuf_drain(&user_ring, peeks, 0, 0); }
REJECT(RAW, sample_moved, "dereference of modified dynptr_ptr ptr") { return bpf_user_ringbuf_drain(&user_ring, moves, 0, 0); }
REJECT(RAW, kernel_ring_drained, "cannot pass map_type 27") { return bpf_user_ringbuf_drain(&ring, reads, 0, 0); }
