// Debian builds these kfuncs into the module nf_conntrack.
#include "guest.h"

struct bpf_sock_tuple {
    u32 words[9];
};

struct bpf_ct_opts {
    int netns_id, error;
    u8 l4proto, dir, reserved[2];
};

struct nf_conn {
    u64 status;
} __core;

extern struct nf_conn *bpf_xdp_ct_lookup(struct xdp_md *, struct bpf_sock_tuple *, u32, struct bpf_ct_opts *,
                                         u32) __ksym;
extern void bpf_ct_release(struct nf_conn *) __ksym;

SEC("xdp")
int known_flow(struct xdp_md *ctx)
{
    struct bpf_sock_tuple tuple = {};
    struct bpf_ct_opts options = {.netns_id = -1, .l4proto = 6};
    struct nf_conn *flow = bpf_xdp_ct_lookup(ctx, &tuple, 12, &options, sizeof(options));

    if (!flow)
        return 1;
    bpf_ct_release(flow);
    return 2;
}
