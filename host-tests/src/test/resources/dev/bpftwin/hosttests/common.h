/* What the test programs need beyond the examples' header. */
#include "bpf.h"

enum {
    MAP_PROG_ARRAY = 3, MAP_PERF_EVENT_ARRAY = 4, MAP_ARRAY_OF_MAPS = 12, MAP_USER_RINGBUF = 31,
};

#define COUNT(variable) __sync_fetch_and_add(&variable, 1)

static long (*const bpf_tail_call)(void *ctx, void *programs, u32 index) = (void *)12;
static long (*const bpf_perf_event_output)(void *ctx, void *map, u64 flags, void *data, u64 size) = (void *)25;
static long (*const bpf_seq_write)(void *seq, const void *data, u32 size) = (void *)127;
static long (*const bpf_ringbuf_output)(void *ring, void *data, u64 size, u64 flags) = (void *)130;
static void (*const bpf_ringbuf_discard)(void *record, u64 flags) = (void *)133;
static u64 (*const bpf_get_attach_cookie)(void *ctx) = (void *)174;
static long (*const bpf_dynptr_read)(void *to, u32 size, void *from, u32 offset, u64 flags) = (void *)201;
static long (*const bpf_user_ringbuf_drain)(void *ring, void *callback, void *ctx, u64 flags) = (void *)209;

char LICENSE[] SEC("license") = "Dual BSD/GPL";
