/* cilium/ebpf fills in the sizes. */
#include "objects.h"

struct { __uint(type, PERF_EVENT_ARRAY); } events SEC(".maps");

SEC("kprobe/x") int emit(void *ctx)
{
    long event = 1;
    perf_event_output(ctx, &events, 0xffffffff, &event, sizeof(event));
    return 0;
}
