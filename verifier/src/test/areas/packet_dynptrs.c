/* Dynptrs over an skb or an XDP buffer, and when their slices die. */
#include "area.h"

#define SKB(name) struct bpf_dynptr name; bpf_dynptr_from_skb(ctx, 0, &name)
#define FRAME(name) struct bpf_dynptr name; bpf_dynptr_from_xdp(ctx, 0, &name)
#define SLICE(name, function, dynptr) \
    u8 name##_buffer[8] = {}; \
    volatile u8 *name = function(&dynptr, 0, name##_buffer, sizeof name##_buffer); \
    if (!name) \
        return 0

ACCEPT(TC, skb_slice_written) {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice_rdwr, packet);
    header[7] = header[0];
    return 0;
}
ACCEPT(XDP, xdp_slice_survives_a_write) {
    FRAME(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    bpf_dynptr_write(&packet, 0, header_buffer, 4, 0);
    return header[3];
}
REJECT(TC, read_only_slice_written, "cannot write into rdonly_mem") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    header[0] = 1;
    return 0;
}
REJECT(TC, read_only_slice_filled_by_a_helper, "rdonly_mem") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    return bpf_skb_load_bytes(ctx, 0, (void *)header, 4);
}
REJECT(XDP, past_the_slice, "invalid access to memory, mem_size=8 off=8") {
    FRAME(packet);
    SLICE(header, bpf_dynptr_slice_rdwr, packet);
    return header[8];
}
REJECT(TC, buffer_smaller_than_slice, "memory, len pair leads to invalid memory access") {
    u8 buffer[8] = {};
    SKB(packet);
    return bpf_dynptr_slice(&packet, 0, buffer, 200) != 0;
}
REJECT(TC, slice_of_variable_size, "must be a known constant") {
    u8 buffer[16] = {};
    SKB(packet);
    return bpf_dynptr_slice(&packet, 0, buffer, ctx->len & 7) != 0;
}
ACCEPT(TC, slice_without_a_buffer) {
    SKB(packet);
    u8 *header = bpf_dynptr_slice(&packet, ctx->mark, 0, 100);
    return header ? header[99] : 0;
}
REJECT(TC, slice_unchecked, "invalid mem access 'rdonly_mem_or_null'") {
    SKB(packet);
    return *(u8 *)bpf_dynptr_slice(&packet, 0, 0, 4);
}
REJECT(TC, slice_after_a_write, "invalid mem access 'scalar'") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    bpf_dynptr_write(&packet, 0, header_buffer, 4, 0);
    return header[0];
}
REJECT(TC, packet_pointer_after_a_write, "invalid mem access 'scalar'") {
    SKB(packet);
    u8 *data = PACKET(data);
    if (data + 4 > PACKET(data_end))
        return 0;
    bpf_dynptr_write(&packet, 0, &(u32){0}, 4, 0);
    return *data;
}
REJECT(TC, slice_after_pulling, "invalid mem access 'scalar'") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice_rdwr, packet);
    bpf_skb_pull_data(ctx, 64);
    return header[0];
}
REJECT(XDP, slice_after_moving_the_head, "invalid mem access 'scalar'") {
    FRAME(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    bpf_xdp_adjust_head(ctx, 4);
    return header[0];
}
NOINLINE int pulls(struct __sk_buff *skb) { return bpf_skb_pull_data(skb, 0); }
REJECT(TC, slice_after_a_global_function_pulls, "invalid mem access 'scalar'") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    sink = pulls(ctx);
    return header[0];
}
ACCEPT(TC, dynptr_survives_pulling) {
    SKB(packet);
    bpf_skb_pull_data(ctx, 64);
    SLICE(header, bpf_dynptr_slice, packet);
    return header[0];
}
ACCEPT(EGRESS, read_only_skb_read) {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice, packet);
    return header[0] & 1;
}
REJECT(EGRESS, read_only_skb_sliced_for_writing, "the prog does not allow writes to packet data") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice_rdwr, packet);
    return 1;
}
REJECT(SOCKET, socket_filter_sliced_for_writing, "the prog does not allow writes to packet data") {
    SKB(packet);
    SLICE(header, bpf_dynptr_slice_rdwr, packet);
    return 1;
}
REJECT(XDP, skb_dynptr_in_xdp, "bpf_dynptr_from_skb is not allowed") {
    struct bpf_dynptr packet;
    return bpf_dynptr_from_skb((void *)ctx, 0, &packet);
}
REJECT(TC, skb_dynptr_of_a_number, "arg#0") {
    struct bpf_dynptr packet;
    return bpf_dynptr_from_skb((void *)sink, 0, &packet);
}
REJECT(TC, skb_dynptr_submitted, "arg 1 is an unacquired reference") {
    SKB(packet);
    bpf_ringbuf_submit_dynptr(&packet, 0);
    return 0;
}
REJECT(TC, metadata_slice_after_a_write, "invalid mem access 'scalar'") {
    struct bpf_dynptr metadata;
    bpf_dynptr_from_skb_meta(ctx, 0, &metadata);
    SLICE(mark, bpf_dynptr_slice_rdwr, metadata);
    bpf_dynptr_write(&metadata, 0, mark_buffer, 4, 0);
    return mark[0];
}
ACCEPT(TC, data_of_an_skb) {
    SKB(packet);
    u8 *data = bpf_dynptr_data(&packet, 0, 4);
    return data ? *data : 0;
}
