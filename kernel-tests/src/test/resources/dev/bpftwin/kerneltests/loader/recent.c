/* Needs Linux 6.9. */
#include "common.h"

static long (*const loop)(unsigned times, void *callback, void *data, unsigned long flags) = (void *)181;

extern void bpf_throw(unsigned long cookie) __ksym;
extern void *bpf_arena_alloc_pages(void *arena, void *address, unsigned pages, int node, unsigned long flags) __ksym;

struct {
    __uint(type, 33);
    __uint(map_flags, 1 << 10);
    __uint(max_entries, 2);
} arena SEC(".maps");

int in_arena SEC(".addr_space.1") = 1;

static long add(unsigned index, int *sum)
{
    *sum += index;
    return 0;
}

SEC("tc") int callback(struct __sk_buff *skb)
{
    int sum = 0;
    loop(5, add, &sum, 0);
    return sum;
}

__noinline int caught(unsigned long cookie) { return cookie + 1; }

SEC("tc") __tag("exception_callback:caught") int throws(struct __sk_buff *skb)
{
    if (skb->len)
        bpf_throw(41);
    return 0;
}

/* The variable takes up one of the arena's two pages, if it was written there. */
SEC("syscall") int free_pages(void *ctx)
{
    int count = bpf_arena_alloc_pages(&arena, 0, 1, -1, 0) != 0;
    return count + (bpf_arena_alloc_pages(&arena, 0, 1, -1, 0) != 0);
}
