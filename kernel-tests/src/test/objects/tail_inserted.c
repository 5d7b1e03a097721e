/* Each program loads by itself, but the kernel refuses to put leaf into jumps. */
#include "objects.h"

SEC("cgroup/sendmsg6") int leaf(void *ctx) { return 1; }

struct {
    __uint(type, PROG_ARRAY);
    __uint(max_entries, 4);
    __type(key, int);
    __array(values, int(void *));
} jumps SEC(".maps") = { .values = { [0] = leaf } };

SEC("cgroup/connect6") int entry(void *ctx) { return tail_call(ctx, &jumps, 0), 1; }
