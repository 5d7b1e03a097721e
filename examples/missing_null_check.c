/* Counts bytes for each interface, but forgets that a lookup can fail. Every kernel rejects it. */
#include "bpf.h"

struct {
    MAP_NUMBER(type, MAP_HASH);
    MAP_NUMBER(max_entries, 64);
    MAP_TYPE(key, u32);
    MAP_TYPE(value, u64);
} bytes_seen SEC(".maps");

SEC("tc")
int count_bytes(struct __sk_buff *skb)
{
    u32 interface = skb->ifindex;
    u64 *bytes = bpf_map_lookup_elem(&bytes_seen, &interface);

    *bytes += skb->len;
    return TC_PASS;
}

char LICENSE[] SEC("license") = "Apache-2.0";
