/* The layout that aya's #[map] and iproute2 emit. */
#include "objects.h"

struct { unsigned type, key_size, value_size, max_entries, flags, id, pinning; } counts SEC("maps") = { ARRAY, 4, 8, 1 };

SEC("xdp") int count(void *ctx)
{
    int key = 0;
    long *packets = lookup(&counts, &key);
    if (packets)
        ++*packets;
    return 2;
}
