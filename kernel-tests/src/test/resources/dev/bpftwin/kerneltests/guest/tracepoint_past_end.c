// Both load. The record of sys_exit_* ends with ret at 16, and a header that a vendor has widened moves that to 24.
#include "guest.h"

struct record {
    u64 header;
    long id, ret;
};

struct widened_record {
    u64 header[2];
    long id, ret;
};

long last;

SEC("tracepoint/syscalls/sys_exit_openat")
int within(struct record *ctx)
{
    last = ctx->ret;
    return 0;
}

SEC("tracepoint/syscalls/sys_exit_openat")
int past_end(struct widened_record *ctx)
{
    last = ctx->ret;
    return 0;
}
