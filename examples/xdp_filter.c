/* Drops IPv4 packets that come from a blocked address, or go to a blocked TCP or UDP port. */
#include "bpf.h"

#define PORT_SLOTS 8

/* Set before the load, as with -G 'blocked_ports[1] = 8080'. The list ends at the first 0. */
const volatile u16 blocked_ports[PORT_SLOTS] = {23};

/* The number of packets dropped, for each blocked address. */
struct {
    MAP_NUMBER(type, MAP_HASH);
    MAP_NUMBER(max_entries, 1024);
    MAP_TYPE(key, u32);
    MAP_TYPE(value, u64);
} blocked_sources SEC(".maps");

static int is_blocked_port(u16 port)
{
#pragma clang loop unroll(disable)
    for (int i = 0; i < PORT_SLOTS && blocked_ports[i]; i++) {
        if (blocked_ports[i] == port)
            return 1;
    }
    return 0;
}

SEC("xdp")
int drop_blocked(struct xdp_md *ctx)
{
    void *end = (void *)(long)ctx->data_end;
    struct ethernet *frame = (void *)(long)ctx->data;
    struct ipv4 *ip = (void *)(frame + 1);

    if ((void *)(ip + 1) > end || frame->type != NETWORK16(ETHERTYPE_IPV4))
        return XDP_PASS;

    u32 source = ip->source;
    u64 *dropped = bpf_map_lookup_elem(&blocked_sources, &source);
    if (dropped) {
        __sync_fetch_and_add(dropped, 1);
        return XDP_DROP;
    }

    int is_later_fragment = (ip->fragment & NETWORK16(0x1fff)) != 0;
    if (is_later_fragment || (ip->protocol != PROTOCOL_TCP && ip->protocol != PROTOCOL_UDP))
        return XDP_PASS;

    struct ports *ports = (void *)ip + (ip->version_and_length & 0xf) * 4;
    if ((void *)(ports + 1) > end)
        return XDP_PASS;
    return is_blocked_port(NETWORK16(ports->destination)) ? XDP_DROP : XDP_PASS;
}

char LICENSE[] SEC("license") = "Apache-2.0";
