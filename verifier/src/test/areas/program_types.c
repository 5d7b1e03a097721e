/* Contexts, helpers and return values of sk_lookup, netfilter, sockops and iterator programs. */
#include "area.h"

#define SK_LOOKUP "sk_lookup", struct bpf_sk_lookup
#define NETFILTER "netfilter", struct bpf_nf_ctx
#define SOCKOPS "sockops", struct bpf_sock_ops
#define TASKS "iter/task", struct bpf_iter__task
#define SLEEPING_TASKS "iter.s/task", struct bpf_iter__task
#define ELEMENTS "iter/bpf_map_elem", struct bpf_iter__bpf_map_elem

MAP(sockets, SOCKMAP, 2, u32, u64);
char text[64];

ACCEPT(SK_LOOKUP, lookup_steers) {
    if (ctx->local_port != 443 || ctx->remote_port == 0 || ctx->local_ip6[3] || ctx->ingress_ifindex > 9)
        return 1;
    LOOKUP(struct bpf_sock, socket, sockets);
    long error = bpf_sk_assign(ctx, socket, 0);
    bpf_sk_release(socket);
    return error == 0;
}
ACCEPT(SK_LOOKUP, lookup_reads_narrowly) { return (((volatile u8 *)&ctx->remote_ip4)[3] ^ ((volatile u16 *)&ctx->protocol)[1]) & 1; }
ACCEPT(SK_LOOKUP, lookup_unselects) { return bpf_sk_assign(ctx, 0, 1) == 0; }
ACCEPT(SK_LOOKUP, lookup_sees_the_selected_socket) {
    struct bpf_sock *socket = ctx->sk;
    return socket && socket->family == 2;
}
REJECT(SK_LOOKUP, lookup_keeps_the_socket, "Unreleased reference") {
    LOOKUP(struct bpf_sock, socket, sockets);
    return bpf_sk_assign(ctx, socket, 0) == 0;
}
REJECT(SK_LOOKUP, lookup_socket_unchecked, "invalid mem access 'sock_or_null'") { return ctx->sk->family == 2; }
REJECT(SK_LOOKUP, lookup_writes, "invalid bpf_context access") { return ctx->local_port = 1; }
REJECT(SK_LOOKUP, lookup_reads_two_fields, "invalid bpf_context access") { return *(volatile u64 *)&ctx->family & 1; }
REJECT(SK_LOOKUP, lookup_returns_two, "should have been in [0, 1]") { return 2; }
REJECT(SK_LOOKUP, lookup_looks_up, "program of this type cannot use helper bpf_sk_lookup_tcp") { return !bpf_sk_lookup_tcp(ctx, text, 12, 0, 0); }

ACCEPT(NETFILTER, netfilter_inspects) {
    struct bpf_dynptr packet;
    u8 buffer[20] = {};
    if (ctx->state->pf != 2 || ctx->skb->len < 20 || bpf_dynptr_from_skb((void *)ctx->skb, 0, &packet))
        return 1;
    u8 *header = bpf_dynptr_slice(&packet, 0, buffer, sizeof buffer);
    return header && header[9] == 6;
}
ACCEPT(NETFILTER, netfilter_accepts) { return ctx->state->hook != 3; }
REJECT(NETFILTER, netfilter_steals, "should have been in [0, 1]") { return 2; }
REJECT(NETFILTER, netfilter_writes_the_skb, "only read is supported") { return ctx->skb->len = 0; }
REJECT(NETFILTER, netfilter_writes_its_context, "invalid bpf_context access") { return (long)(ctx->skb = 0); }
REJECT(NETFILTER, netfilter_reads_half_a_pointer, "invalid bpf_context access") { return *(volatile u32 *)ctx & 1; }
REJECT(NETFILTER, netfilter_loads_bytes, "program of this type cannot use helper") { return !bpf_skb_load_bytes(ctx->skb, 0, text, 4); }

ACCEPT(SOCKOPS, hardware_time) {
    sink = ctx->skb_hwtstamp;
    return 1;
}
REJECT(SOCKOPS, hardware_time_halved, "invalid bpf_context access") { return *(volatile u32 *)&ctx->skb_hwtstamp & 1; }
REJECT(SOCKOPS, hardware_time_written, "invalid bpf_context access") { return ctx->skb_hwtstamp = 1; }
REJECT(SOCKOPS, past_the_hardware_time, "invalid bpf_context access") { return (&ctx->skb_hwtstamp)[1] & 1; }
ACCEPT(SOCKOPS, sockops_reads_the_header) {
    u8 *data = ctx->skb_data;
    if (data + 20 <= ctx->skb_data_end)
        ctx->reply = data[13];
    return 1;
}
REJECT(SOCKOPS, sockops_writes_the_header, "cannot write into packet") {
    u8 *data = ctx->skb_data;
    if (data + 20 <= ctx->skb_data_end)
        data[13] = 0;
    return 1;
}

static const char format[] = "%d %s\n";
ACCEPT(TASKS, task_printed) {
    struct task_struct *task = ctx->task;
    if (task) {
        u64 arguments[] = {task->pid, (u64)task->comm};
        bpf_seq_printf(ctx->meta->seq, format, sizeof format, arguments, sizeof arguments);
    }
    return 0;
}
ACCEPT(TASKS, printed_without_arguments) { return bpf_seq_printf(ctx->meta->seq, format, sizeof format, 0, 0) != 0; }
ACCEPT(TASKS, written_in_part) { return bpf_seq_write(ctx->meta->seq, text, ctx->meta->seq_num & 63) != 0; }
ACCEPT(TASKS, written_from_the_task) {
    struct task_struct *task = ctx->task;
    return task && bpf_seq_write(ctx->meta->seq, task->comm, 16);
}
ACCEPT(TASKS, printed_by_type) {
    struct btf_ptr pointer = {ctx->task, KERNEL_TYPE(struct task_struct), 0};
    return bpf_seq_printf_btf(ctx->meta->seq, &pointer, sizeof pointer, 0) != 0;
}
ACCEPT(SLEEPING_TASKS, iterator_sleeps) { return bpf_copy_from_user(text, 8, (void *)sink) != 0; }
REJECT(TASKS, task_unchecked, "invalid mem access 'trusted_ptr_or_null_'") { return ctx->task->pid & 1; }
REJECT(TASKS, printed_to_the_wrong_object, "is of type bpf_iter_meta but seq_file is expected") { return !bpf_seq_write(ctx->meta, text, 4); }
REJECT(TASKS, written_without_a_bound, "min value is negative") { return !bpf_seq_write(ctx->meta->seq, text, ctx->meta->seq_num); }
REJECT(TASKS, null_arguments_with_a_size, "invalid zero-sized read") { return !bpf_seq_printf(ctx->meta->seq, format, 0, 0, 8); }
REJECT(TASKS, iterator_returns_two, "should have been in [0, 1]") { return 2; }
REJECT(FENTRY, printed_outside_an_iterator, "program of this type cannot use helper bpf_seq_write") { return !bpf_seq_write(ctx, text, 4); }
ACCEPT(ELEMENTS, element_changed) {
    u32 *key = ctx->key, *value = ctx->value;
    if (key && value)
        value[100] = *key;
    return 0;
}
REJECT(ELEMENTS, element_key_changed, "cannot write into rdonly_buf") {
    u32 *key = ctx->key;
    return key ? *key = 0 : 0;
}
REJECT(ELEMENTS, element_at_a_variable_offset, "invalid variable buffer offset") {
    u8 *value = ctx->value;
    return value && value[sink & 3];
}
