/* Programs as people write them, and the mistakes that they make. */
#include "area.h"

struct flow { u32 source, destination; u16 port; u8 protocol; };
struct event { u32 pid, length; char path[256]; };
MAP(flows, LRU_HASH, 64, struct flow, u64);
MAP(scratch, PERCPU_ARRAY, 1, u32, struct event);
RING(ring, RINGBUF);
u32 histogram[26];

static INLINE int count_flow(struct xdp_md *ctx, bool checks_again) {
    u8 *at = PACKET(data) + 12, *end = PACKET(data_end);
    for (int tags = 0; tags < 2 && at + 6 <= end && *(u16 *)at == 0x0081; tags++)
        at += 4;
    if (at + 22 > end || *(u16 *)at != 0x0008)
        return 2;
    u8 *ip = at + 2, *ports = ip + (*ip & 15) * 4;
    if (checks_again && ports + 4 > end)
        return 1;
    struct flow flow = {*(u32 *)(ip + 12), *(u32 *)(ip + 16), __builtin_bswap16(*(u16 *)(ports + 2)), ip[9]};
    u64 *count = bpf_map_lookup_elem(&flows, &flow);
    if (count)
        __sync_fetch_and_add(count, end - ports);
    else
        bpf_map_update_elem(&flows, &flow, &(u64){1}, 1);
    return 2;
}
ACCEPT(XDP, flows_counted) { return count_flow(ctx, 1); }
REJECT(XDP, options_skipped_without_a_check, "invalid access to packet") { return count_flow(ctx, 0); }

ACCEPT(TC, options_walked) {
    u8 *at = PACKET(data) + 54, *end = PACKET(data_end);
    for (int i = 0; i < 4 && at + 4 <= end && *at; i++) {
        if (*at == 2)
            return at[2] << 8 | at[3];
        at += *at == 1 ? 1 : at[1] & 31;
    }
    return 0;
}
ACCEPT(XDP, checksum_folded) {
    u8 *ip = PACKET(data) + 14;
    if (ip + 20 > PACKET(data_end))
        return 1;
    u64 sum = bpf_csum_diff(0, 0, ip, 20, 0);
    for (int i = 0; i < 4 && sum >> 16; i++)
        sum = (sum & 0xffff) + (sum >> 16);
    *(u16 *)(ip + 10) = ~sum;
    return 3;
}
ACCEPT(XDP, metadata_written) {
    u32 *mark = (u32 *)PACKET(data_meta);
    return (u8 *)(mark + 1) <= PACKET(data) ? *mark = 2 : 1;
}
REJECT(XDP, offset_too_wide_to_check, "invalid access to packet") {
    u8 *data = PACKET(data), *end = PACKET(data_end);
    if (data + 2 > end)
        return 1;
    data += *(u16 *)data;
    return data + 8 <= end ? data[7] : 1;
}
REJECT(XDP, last_byte_from_the_end, "pointer arithmetic on pkt_end prohibited") {
    u8 *end = PACKET(data_end) - 1;
    OPAQUE(end);
    return end > PACKET(data);
}
REJECT(TC, header_kept_across_a_store, "invalid mem access 'scalar'") {
    u8 *data = PACKET(data);
    if (data + 14 > PACKET(data_end))
        return 0;
    bpf_skb_store_bytes(ctx, 0, histogram, 6, 0);
    return data[12];
}
REJECT(SOCKET, packet_read_from_a_socket_filter, "invalid bpf_context access") { return *PACKET(data); }
REJECT(TC, context_indexed, "variable ctx access") { return ctx->cb[ctx->mark & 3]; }
REJECT(TC, lookup_unchecked, "invalid mem access 'map_value_or_null'") { return ++*(u64 *)bpf_map_lookup_elem(&flows, histogram); }

static INLINE u32 log2_of(u32 value) {
    u32 result = 0;
    for (u32 shift = 16; shift; shift /= 2) {
        u32 step = (value >> shift != 0) * shift;
        value >>= step;
        result |= step;
    }
    return result;
}
ACCEPT(KPROBE, latency_recorded) {
    u64 slot = log2_of(bpf_ktime_get_ns() - sink);
    OPAQUE(slot);
    return slot < 26 ? histogram[slot]++ : 0;
}
REJECT(KPROBE, slot_off_by_one, "invalid access to map value") {
    LOOKUP(struct event, event, scratch);
    u64 length = event->length;
    return length <= sizeof event->path ? event->path[length] = 0 : 0;
}
REJECT(KPROBE, remainder_has_no_bounds, "unbounded") { return histogram[sink % 26]; }
REJECT(KPROBE, signed_index, "unbounded min value") {
    long index = sink;
    return index < 26 ? histogram[index] : 0;
}
ACCEPT(LSM, path_joined) {
    LOOKUP(struct event, event, scratch);
    u64 length = 0;
    for (int part = 0; part < 3; part++) {
        long copied = bpf_probe_read_kernel_str(event->path + (length & 127), 128, (void *)sink);
        if (copied <= 1)
            break;
        length += copied;
        event->path[(length - 1) & 255] = '/';
    }
    bpf_ringbuf_output(&ring, event, 8 + (length & 255), 0);
    return 0;
}
ACCEPT(KPROBE, name_searched) {
    char name[16];
    bpf_get_current_comm(name, sizeof name);
    int length = 0;
    while (length < 16 && name[length] && name[length] != ':')
        length++;
    return length;
}
REJECT(KPROBE, stack_index_too_large, "invalid variable-offset read from stack") {
    char name[16];
    bpf_get_current_comm(name, sizeof name);
    return name[sink & 31];
}
REJECT(KPROBE, record_of_variable_size, "R2 is not a known constant") { return !bpf_ringbuf_reserve(&ring, sink & 63, 0); }
REJECT(KPROBE, pointer_aligned_by_masking, "bitwise operator &= on pointer prohibited") {
    u64 address = (u64)histogram;
    OPAQUE(address);
    return *(u32 *)(address & ~7ull);
}
