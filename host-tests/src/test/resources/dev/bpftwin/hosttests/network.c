/* Programs that stop all traffic. Nothing else in the VM has any. */
#include "common.h"

u64 hits, next;

#define VERDICT(section, name, verdict) SEC("?" section) int name(void *ctx) { COUNT(hits); return verdict; }

VERDICT("xdp", xdp_drop, XDP_DROP)
VERDICT("xdp", xdp_pass, XDP_PASS)
VERDICT("tc", tc_drop, TC_DROP)
VERDICT("cgroup_skb/egress", cgroup_drop, 0)
VERDICT("sk_lookup", lookup_drop, 0)
VERDICT("netfilter", netfilter_drop, 0)

NOINLINE int decide(struct xdp_md *ctx)
{
    volatile int verdict = XDP_PASS;
    return ctx ? verdict : XDP_DROP;
}

SEC("?xdp") int dispatcher(struct xdp_md *ctx) { return decide(ctx); }
SEC("?freplace/decide") int replacement(struct xdp_md *ctx) { return XDP_DROP; }

struct { MAP_NUMBER(type, MAP_PERF_EVENT_ARRAY); MAP_NUMBER(key_size, 4); MAP_NUMBER(value_size, 4); } samples SEC(".maps");

/* Records of 56 bytes, which do not divide a page. */
SEC("?tc")
int sample(struct __sk_buff *skb)
{
    u64 event[5] = {next, 0, 0, 0, ~next};
    next++;
    bpf_perf_event_output(skb, &samples, 0xffffffff, event, sizeof(event));
    return 0;
}
