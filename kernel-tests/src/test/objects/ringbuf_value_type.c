/* The value type is there for bpf2go, not for the kernel. */
#include "objects.h"

struct event { long first; };
struct { __uint(type, RINGBUF); __uint(max_entries, 4096); __type(value, struct event); } events SEC(".maps");

SEC("kprobe/x") int emit(void *ctx)
{
    struct event event = { 1 };
    ringbuf_output(&events, &event, sizeof(event), 0);
    return 0;
}
