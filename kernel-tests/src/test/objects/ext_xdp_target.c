/* The target of ext_xdp_trim.c. */
#include "objects.h"

__attribute__((noinline)) int slot0(struct xdp_md *ctx)
{
    volatile int action = 2;
    return ctx ? action : 0;
}

SEC("xdp") int idle(struct xdp_md *ctx) { return 2; }
SEC("xdp") int dispatch(struct xdp_md *ctx) { return slot0(ctx); }
