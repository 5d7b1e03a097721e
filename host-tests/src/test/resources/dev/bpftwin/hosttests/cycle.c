/* An object whose load fails after its maps and first program exist, if "broken" is set. */
#include "common.h"

const volatile u32 broken;
u64 seen;

struct { MAP_NUMBER(type, MAP_ARRAY); MAP_NUMBER(max_entries, 4); MAP_TYPE(key, u32); MAP_TYPE(value, u64); } table SEC(".maps");
struct { MAP_NUMBER(type, MAP_RINGBUF); MAP_NUMBER(max_entries, 4096); } ring SEC(".maps");

SEC("socket")
int first(struct __sk_buff *skb)
{
    COUNT(seen);
    return 0;
}

SEC("socket")
int second(struct __sk_buff *skb)
{
    u32 key = skb->len;
    u64 *value = bpf_map_lookup_elem(&table, &key);
    if (broken)
        *(volatile u64 *)value = 1;
    return 0;
}
