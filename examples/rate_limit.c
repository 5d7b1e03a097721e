/* Limits the bytes that each IPv4 source may send, with a token bucket. */
#include "bpf.h"

#define NANOSECONDS 1000000000ULL

const volatile u32 bytes_per_second = 1000000;

struct bucket {
    u64 tokens, refilled_at;
};

struct {
    MAP_NUMBER(type, MAP_LRU_HASH);
    MAP_NUMBER(max_entries, 4096);
    MAP_TYPE(key, u32);
    MAP_TYPE(value, struct bucket);
} buckets SEC(".maps");

/* A global function, which the verifier checks once and apart from its callers. A bucket holds a second's worth. */
NOINLINE long refill(u64 tokens, u64 elapsed)
{
    if (elapsed >= NANOSECONDS)
        return bytes_per_second;
    tokens += elapsed * bytes_per_second / NANOSECONDS;
    return tokens < bytes_per_second ? tokens : bytes_per_second;
}

SEC("tc")
int limit_rate(struct __sk_buff *skb)
{
    u32 offset = sizeof(struct ethernet) + __builtin_offsetof(struct ipv4, source);
    u32 source;

    if (skb->protocol != NETWORK16(ETHERTYPE_IPV4) || bpf_skb_load_bytes(skb, offset, &source, sizeof(source)) < 0)
        return TC_PASS;

    u64 now = bpf_ktime_get_ns();
    struct bucket *bucket = bpf_map_lookup_elem(&buckets, &source);
    if (!bucket) {
        struct bucket full = {bytes_per_second, now};

        bpf_map_update_elem(&buckets, &source, &full, UPDATE_IF_ABSENT);
        return TC_PASS;
    }

    u64 tokens = refill(bucket->tokens, now - bucket->refilled_at);
    if (tokens < skb->len)
        return TC_DROP;
    bucket->tokens = tokens - skb->len;
    bucket->refilled_at = now;
    return TC_PASS;
}

char LICENSE[] SEC("license") = "Apache-2.0";
