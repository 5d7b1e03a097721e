/* Counts the packets and bytes of each IPv4 protocol, in each direction. */
#include "bpf.h"

enum direction { INGRESS, EGRESS };

struct totals {
    u64 packets, bytes;
};

struct {
    MAP_NUMBER(type, MAP_PERCPU_ARRAY);
    MAP_NUMBER(max_entries, 2 * 256);
    MAP_TYPE(key, u32);
    MAP_TYPE(value, struct totals);
} traffic SEC(".maps");

u64 truncated_packets;

static NOINLINE void count(struct __sk_buff *skb, enum direction direction)
{
    u32 offset = sizeof(struct ethernet) + __builtin_offsetof(struct ipv4, protocol);
    u8 protocol;

    if (skb->protocol != NETWORK16(ETHERTYPE_IPV4))
        return;
    if (bpf_skb_load_bytes(skb, offset, &protocol, sizeof(protocol)) < 0) {
        __sync_fetch_and_add(&truncated_packets, 1);
        return;
    }

    u32 slot = direction * 256 + protocol;
    struct totals *totals = bpf_map_lookup_elem(&traffic, &slot);
    if (totals) {
        totals->packets++;
        totals->bytes += skb->len;
    }
}

SEC("tc")
int count_ingress(struct __sk_buff *skb)
{
    count(skb, INGRESS);
    return TC_PASS;
}

SEC("tc")
int count_egress(struct __sk_buff *skb)
{
    count(skb, EGRESS);
    return TC_PASS;
}

char LICENSE[] SEC("license") = "Apache-2.0";
