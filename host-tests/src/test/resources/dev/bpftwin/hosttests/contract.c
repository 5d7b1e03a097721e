/* Programs that are only ever test-run. */
#include "common.h"

const volatile u32 step = 1;
u64 next, dropped, received;
u32 received_count;
u16 port = 80;
u8 label[6] = "hello";

struct { MAP_NUMBER(type, MAP_HASH); MAP_NUMBER(max_entries, 8); MAP_TYPE(key, u32); MAP_TYPE(value, u64); } table SEC(".maps");
struct { MAP_NUMBER(type, MAP_PERCPU_ARRAY); MAP_NUMBER(max_entries, 1); MAP_TYPE(key, u32); MAP_TYPE(value, u32); } runs SEC(".maps");
struct { MAP_NUMBER(type, MAP_PROG_ARRAY); MAP_NUMBER(max_entries, 1); MAP_TYPE(key, u32); MAP_TYPE(value, u32); } jumps SEC(".maps");
struct { MAP_NUMBER(type, MAP_RINGBUF); MAP_NUMBER(max_entries, 4096); } ring SEC(".maps");
struct { MAP_NUMBER(type, MAP_USER_RINGBUF); MAP_NUMBER(max_entries, 4096); } inbox SEC(".maps");

SEC("tc")
int read_table(struct __sk_buff *skb)
{
    u32 key = skb->mark, zero = 0;
    u64 *value = bpf_map_lookup_elem(&table, &key);
    u32 *count = bpf_map_lookup_elem(&runs, &zero);
    if (count)
        ++*count;
    skb->mark = port;
    return value ? *value : 0;
}

SEC("xdp")
int mark_packet(struct xdp_md *ctx)
{
    u8 *data = (u8 *)(long)ctx->data;
    if (data + 1 > (u8 *)(long)ctx->data_end)
        return XDP_DROP;
    *data = label[0];
    return XDP_PASS;
}

SEC("tc")
int jump(struct __sk_buff *skb)
{
    bpf_tail_call(skb, &jumps, 0);
    return 1;
}

SEC("?tc")
int optional(struct __sk_buff *skb)
{
    return 77;
}

/* A record of 13 bytes, so that records are padded and wrap; now and then a discarded one before it. */
SEC("tc")
int emit(struct __sk_buff *skb)
{
    struct { u64 number; char text[5]; } event = {next, "ring"};
    void *unwanted = next % 8 ? 0 : bpf_ringbuf_reserve(&ring, 3, 0);
    if (unwanted)
        bpf_ringbuf_discard(unwanted, 0);
    if (bpf_ringbuf_output(&ring, &event, 13, 0))
        COUNT(dropped);
    else
        next += step;
    return 0;
}

static long add(void *record, void *unused)
{
    u64 value = 0;
    bpf_dynptr_read(&value, sizeof(value), record, 0, 0);
    received += value;
    received_count++;
    return 0;
}

SEC("tc")
int drain_inbox(struct __sk_buff *skb)
{
    return bpf_user_ringbuf_drain(&inbox, add, 0, 0);
}

SEC("?tc")
int unchecked(struct __sk_buff *skb)
{
    u32 key = 0;
    return *(u64 *)bpf_map_lookup_elem(&table, &key);
}

SEC("?tc")
int from_the_future(struct __sk_buff *skb)
{
    return ((long (*)(void))9999)();
}

SEC("?fentry/no_such_function")
int homeless(void *ctx)
{
    return 0;
}
