// Every other way to use a module. A program whose name starts with bad_ is one that the verifier rejects.
#include "guest.h"

static void *(*this_cpu_ptr)(const void *) = (void *)154;

struct bpf_sock_tuple {
    u32 words[9];
};

struct bpf_ct_opts {
    int netns_id, error;
    u8 l4proto, dir, reserved[2];
};

struct nf_conn {
    u64 status;
    u32 mark;
} __core;

union nf_inet_addr {
    u32 all[4];
};

enum nf_nat_manip_type { SOURCE };

struct seqcount {
    unsigned sequence;
};

struct ovl_fs {
    unsigned numlayer;
} __core;

struct rpc_task {
    int tk_status;
} __core;

extern struct nf_conn *bpf_skb_ct_alloc(struct __sk_buff *, struct bpf_sock_tuple *, u32, struct bpf_ct_opts *,
                                        u32) __ksym;
extern int bpf_ct_set_nat_info(struct nf_conn *, union nf_inet_addr *, int, enum nf_nat_manip_type) __ksym;
extern struct nf_conn *bpf_ct_insert_entry(struct nf_conn *) __ksym __weak;
extern void bpf_ct_release(struct nf_conn *) __ksym __weak;
extern void nf_conntrack_free(struct nf_conn *) __ksym;
extern const struct seqcount xt_recseq __ksym;

static struct nf_conn *new_flow(struct __sk_buff *ctx)
{
    struct bpf_sock_tuple tuple = {};
    struct bpf_ct_opts options = {.netns_id = -1, .l4proto = 6};

    return bpf_skb_ct_alloc(ctx, &tuple, 12, &options, sizeof(options));
}

SEC("tc")
int kfuncs_of_two_modules(struct __sk_buff *ctx)
{
    union nf_inet_addr address = {};
    struct nf_conn *flow = new_flow(ctx);

    if (!flow)
        return 0;
    bpf_ct_set_nat_info(flow, &address, 80, SOURCE);
    flow = bpf_ct_insert_entry(flow);
    if (flow)
        bpf_ct_release(flow);
    return 0;
}

SEC("tc")
int written_mark(struct __sk_buff *ctx)
{
    struct nf_conn *flow = new_flow(ctx);

    if (!flow)
        return 0;
    flow->mark = 7;
    flow = bpf_ct_insert_entry(flow);
    if (flow)
        bpf_ct_release(flow);
    return 0;
}

SEC("tc")
int bad_leak(struct __sk_buff *ctx)
{
    return new_flow(ctx) != 0;
}

SEC("tc")
int bad_write(struct __sk_buff *ctx)
{
    struct nf_conn *flow = new_flow(ctx);

    if (flow)
        flow->status = 1;
    return 0;
}

SEC("tc")
int bad_plain_function(struct __sk_buff *ctx)
{
    nf_conntrack_free(0);
    return 0;
}

SEC("fentry/ovl_statfs")
int function(u64 *arguments)
{
    return 0;
}

SEC("fexit/sunrpc:rpc_execute")
int function_of_named_module(u64 *arguments)
{
    volatile int status = ((struct rpc_task *)arguments[0])->tk_status;

    return 0;
}

SEC("fentry/ovl_statfs")
int bad_argument(u64 *arguments)
{
    return arguments[2] == 1;
}

SEC("tp_btf/rpc_task_begin")
int tracepoint(u64 *arguments)
{
    struct rpc_task *task = (struct rpc_task *)arguments[0];
    volatile int status = task ? task->tk_status : 0;

    return 0;
}

SEC("raw_tp/sys_enter")
int variable(void *ctx)
{
    return this_cpu_ptr(&xt_recseq) != 0;
}

SEC("raw_tp/sys_enter")
int type(void *ctx)
{
    return __builtin_preserve_field_info(((struct ovl_fs *)0)->numlayer, 0);
}
