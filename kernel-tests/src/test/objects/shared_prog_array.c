/* The first program that uses an array owns it. */
#include "objects.h"

struct { __uint(type, PROG_ARRAY); __uint(max_entries, 1); __type(key, int); __type(value, int); } next SEC(".maps");

SEC("kprobe/x") int first(void *ctx) { return tail_call(ctx, &next, 0), 0; }
SEC("perf_event") int second(void *ctx) { return tail_call(ctx, &next, 0), 0; }
