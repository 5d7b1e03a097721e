// Needs no module. The kernel rejects it without a word, unless nf_conntrack is there to judge the write.
#include "guest.h"

static u64 *(*current_task)(void) = (void *)158;

SEC("tc")
int writes_task(struct __sk_buff *ctx)
{
    *current_task() = 0;
    return 0;
}
