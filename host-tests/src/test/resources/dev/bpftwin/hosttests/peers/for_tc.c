/* A section name that only the command line of tc gives a type. tc shows only the log of a rejection, so it writes
 * past its map value. */
#define SEC(name) __attribute__((section(name), used))
#define __uint(name, value) int (*name)[value]

static void *(*const lookup)(void *map, const void *key) = (void *)1;

struct __sk_buff { unsigned len; };
struct { __uint(type, 2); __uint(max_entries, 1); int *key; long *value; } bytes SEC(".maps");
const volatile unsigned overhead = 14;

static __attribute__((noinline)) int payload(unsigned length) { return length - overhead; }

SEC("from-wire") int from_wire(struct __sk_buff *skb)
{
    int key = 0;
    long *sum = lookup(&bytes, &key);
    if (sum)
        sum[1] += payload(skb->len);
    return 0;
}

char LICENSE[] SEC("license") = "GPL";
