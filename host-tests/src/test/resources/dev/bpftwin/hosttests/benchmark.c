/* What the benchmark reads: a hash map, and a ring buffer that one test run fills. */
#include "common.h"

enum { EVENTS = 32768, NO_WAKEUP = 1 };

struct { MAP_NUMBER(type, MAP_HASH); MAP_NUMBER(max_entries, 1024); MAP_TYPE(key, u32); MAP_TYPE(value, u64); } table SEC(".maps");
struct { MAP_NUMBER(type, MAP_RINGBUF); MAP_NUMBER(max_entries, 1 << 21); } ring SEC(".maps");

static long (*const bpf_loop)(u32 times, void *callback, void *ctx, u64 flags) = (void *)181;

/* 32 bytes, or else a scramble of sizes from 8 to 55. */
static long emit(u32 index, u64 *mixed)
{
    u64 event[8] = {index};
    u64 size = *mixed ? 8 + ((index * 2654435761u >> 16) * 48 >> 16) : 32;
    asm volatile("" : "+r"(size));
    return size > sizeof(event) || bpf_ringbuf_output(&ring, event, size, NO_WAKEUP);
}

SEC("raw_tp")
int fill(u64 *arguments)
{
    u64 mixed = arguments[0];
    return bpf_loop(EVENTS, emit, &mixed, 0);
}
