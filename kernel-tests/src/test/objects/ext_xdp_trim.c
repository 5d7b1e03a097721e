/* Its body is sound, but it moves packet data and the function that it replaces does not. Linux 6.1 does not mind. */
#include "objects.h"

SEC("freplace/slot0") int trim(struct xdp_md *ctx)
{
    xdp_adjust_tail(ctx, -4);
    return 2;
}
