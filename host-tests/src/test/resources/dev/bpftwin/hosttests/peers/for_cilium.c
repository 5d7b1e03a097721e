/* What cilium/ebpf takes and libbpf refuses. Its order of subprograms and its names of maps show in the log. */
#define SEC(name) __attribute__((section(name), used))
#define __uint(name, value) int (*name)[value]

static void *(*const lookup)(void *map, const void *key) = (void *)1;
static long (*const perf_event_output)(void *ctx, void *map, unsigned long flags, void *data, unsigned long size) = (void *)25;

struct { unsigned type, key_size, value_size, max_entries, flags; } counts SEC("maps/counts") = { 2, 4, 8, 1, 0 };
struct { __uint(type, 4); } events SEC(".maps");
/* Not a constant: version 0.9 freezes those only after the load, and we follow the later ones. */
int factor = 3;

static __attribute__((noinline)) int inner(int x) { return x * factor; }
static __attribute__((noinline)) int second(int x) { return x + 5; }
static __attribute__((noinline)) int first(int x) { return inner(x) + 1; }

SEC("socket1") int nested(unsigned *skb)
{
    int once = first(skb[0]);
    return second(once);
}

SEC("classifier/count") static int count(void *skb)
{
    int key = 0;
    long *seen = lookup(&counts, &key);
    if (seen)
        perf_event_output(skb, &events, 0xffffffff, seen, sizeof(*seen));
    return 0;
}

char LICENSE[] SEC("license") = "GPL";
