/* Helpers with rules of their own, and the maps that they take. */
#include "area.h"

#define CONNECT "cgroup/connect4", u32
#define CGROUPS "iter/cgroup", struct bpf_iter__cgroup
#define LWT_IN "lwt_in", struct __sk_buff
#define LWT_XMIT "lwt_xmit", struct __sk_buff

struct usage { u64 packets, bytes; };
MAP_WITH(usage, CGROUP_STORAGE, 0, 0, u64 *key; struct usage *value;);
MAP_WITH(more_usage, CGROUP_STORAGE, 0, 0, u64 *key; struct usage *value;);
MAP_WITH(cpu_usage, PERCPU_CGROUP_STORAGE, 0, 0, u64 *key; struct usage *value;);
STORAGE(by_cgroup, CGRP_STORAGE, struct usage);
STORAGE(by_task, TASK_STORAGE, struct usage);
STORAGE(by_socket, SK_STORAGE, struct usage);
MAP(plain, HASH, 4, u32, struct usage);
MAP(ports, DEVMAP, 4, u32, u32);
MAP(events, PERF_EVENTS, 4, u32, u32);
MAP_WITH(seen, BLOOM_FILTER, 8, 0, u32 *value;);
MAP_WITH(write_only, ARRAY, 1, PROGRAM_WRITES, u32 *key; u64 *value;);
MAP_WITH(outer, ARRAY_OF_MAPS, 2, 0, u32 *key; __typeof__(plain) *values[];);
char text[64];

ACCEPT(EGRESS, storage_needs_no_check) {
    struct usage *shared = bpf_get_local_storage(&usage, 0), *own = bpf_get_local_storage(&cpu_usage, 0);
    __sync_fetch_and_add(&shared->bytes, ctx->len);
    own->packets++;
    return 1;
}
REJECT(EGRESS, storage_overrun, "invalid access to map value") { return ((u8 *)bpf_get_local_storage(&usage, 0))[16] & 1; }
REJECT(EGRESS, storage_with_flags, "doesn't support non-zero flags") { return !bpf_get_local_storage(&usage, 1); }
REJECT(EGRESS, storage_from_a_hash, "cannot pass map_type 1") { return !bpf_get_local_storage(&plain, 0); }
REJECT(EGRESS, storage_looked_up, "cannot pass map_type 19") { return !bpf_map_lookup_elem(&usage, text); }
REJECT(CONNECT, two_storages_of_one_type, "only one cgroup storage of each type is allowed") {
    return bpf_get_local_storage(&usage, 0) == bpf_get_local_storage(&more_usage, 0);
}
REJECT(TC, storage_outside_a_cgroup, "program of this type cannot use helper") { return !bpf_get_local_storage(&usage, 0); }
ACCEPT(NEW_TASK, cgroup_storage_of_a_task) {
    struct usage *value = bpf_cgrp_storage_get(&by_cgroup, ((struct task_struct *)ctx[0])->cgroups->dfl_cgrp, 0, 1);
    if (value)
        value->packets++;
    return 0;
}
ACCEPT(CGROUPS, cgroup_storage_deleted) { return bpf_cgrp_storage_delete(&by_cgroup, ctx->cgroup) != 0; }
REJECT(NEW_TASK, cgroup_storage_of_the_task_itself, "is of type task_struct but cgroup is expected") {
    return !bpf_cgrp_storage_get(&by_cgroup, (void *)ctx[0], 0, 1);
}
REJECT(SLEEPABLE, cgroup_storage_without_rcu, "type=untrusted_ptr_") {
    return bpf_cgrp_storage_get(&by_cgroup, bpf_get_current_task_btf()->cgroups->dfl_cgrp, 0, 1) ? 0 : -1;
}
REJECT(CGROUPS, cgroup_storage_from_a_task_map, "cannot pass map_type 29") { return !bpf_cgrp_storage_get(&by_task, ctx->cgroup, 0, 1); }
REJECT(NEW_TASK, task_storage_with_a_short_value, "invalid read from stack") { return !bpf_task_storage_get(&by_task, (void *)ctx[0], &(u32){0}, 1); }
ACCEPT(EGRESS, socket_storage) {
    struct bpf_sock *socket = ctx->sk;
    return socket && (socket = bpf_sk_fullsock(socket)) && bpf_sk_storage_get(&by_socket, socket, 0, 1);
}

static INLINE int route(void *ctx, int size) {
    struct bpf_fib_lookup query = {.family = 2, .ifindex = 1, .tbid = 100};
    return bpf_fib_lookup(ctx, &query, size, 1 | 8) ? 0 : query.dmac[5];
}
ACCEPT(XDP, route_in_a_table) { return route(ctx, sizeof(struct bpf_fib_lookup)); }
ACCEPT(TC, route_in_a_table_from_tc) { return route(ctx, sizeof(struct bpf_fib_lookup)); }
REJECT(XDP, route_with_too_large_a_size, "invalid write to stack") { return route(ctx, 72); }
REJECT(XDP, route_with_no_size, "invalid zero-sized read") { return route(ctx, 0); }
REJECT(SOCKET, route_from_a_socket_filter, "program of this type cannot use helper") { return route(ctx, 64); }

static INLINE int tunnel(void *ctx) {
    struct bpf_tunnel_key key = {.tunnel_id = 7, .ttl = 64};
    return bpf_skb_set_tunnel_key(ctx, &key, sizeof key, 2 | 16) != 0;
}
ACCEPT(TC, tunnel_flags_read) {
    struct bpf_tunnel_key key;
    return bpf_skb_get_tunnel_key(ctx, &key, sizeof key, 16) ? 0 : key.tunnel_flags;
}
ACCEPT(TC, tunnel_set_without_a_key) { return tunnel(ctx); }
ACCEPT(LWT_XMIT, tunnel_set_on_a_route) { return tunnel(ctx); }
REJECT(LWT_IN, tunnel_set_on_the_way_in, "program of this type cannot use helper") { return tunnel(ctx); }
REJECT(TC, tunnel_key_read_into_constants, "write into map forbidden") { return bpf_skb_get_tunnel_key(ctx, "a constant", 8, 16); }

ACCEPT(NEW_TASK, task_as_text) {
    struct btf_ptr pointer = {(void *)ctx[0], KERNEL_TYPE(struct task_struct), 0};
    return bpf_snprintf_btf(text, sizeof text, &pointer, sizeof pointer, 1) < 0;
}
REJECT(RAW, text_too_long, "invalid access to map value") { return bpf_snprintf_btf(text, 640, &(struct btf_ptr){}, 16, 0); }
REJECT(RAW, described_by_null, "R3 type=scalar expected=fp") { return bpf_snprintf_btf(text, 64, 0, 16, 0); }
static INLINE int print(const char *format, u32 count) { return bpf_snprintf(text, sizeof text, format, (u64[3]){1, 2, 3}, 8 * count); }
ACCEPT(RAW, formatted) { return print("%-8llx %% %pI4 %c", 3); }
REJECT(RAW, format_unknown, "Invalid format string") { return print("%f", 1); }
REJECT(RAW, format_lacks_arguments, "Invalid format string") { return print("%d%d", 1); }
REJECT(RAW, format_is_writable, "does not point to a readonly map") { return print(text, 0); }
ACCEPT(RAW, compared) { return bpf_strncmp(text, 8, "bash"); }
ACCEPT(RAW, number_parsed) {
    long number;
    return bpf_strtol(text, 8, 0, &number) < 0 ? 0 : number;
}
REJECT(RAW, number_parsed_askew, "misaligned stack access") { return bpf_strtol(text, 8, 0, (char *)(u64[2]){} + 4); }
ACCEPT(RAW, length_is_bounded_by_the_buffer) {
    long length = bpf_probe_read_kernel_str(text, 32, (void *)sink);
    return length > 0 ? bpf_perf_event_output(ctx, &events, 0xffffffff, text, length) : 0;
}
REJECT(RAW, length_may_be_an_error, "min value is negative") {
    return bpf_perf_event_output(ctx, &events, 0xffffffff, text, bpf_probe_read_kernel_str(text, 32, (void *)sink));
}
ACCEPT(KPROBE, counter_read) { return bpf_perf_event_read_value(&events, 0, text, 24); }
ACCEPT(XDP, redirected) { return bpf_redirect_map(&ports, ctx->rx_queue_index, 0); }
REJECT(XDP, device_changed, "write into map forbidden") {
    LOOKUP(u32, port, ports);
    return *port = 1;
}
REJECT(XDP, egress_device_outside_a_devmap, "invalid bpf_context access") { return ctx->egress_ifindex; }
ACCEPT(TC, bloom_filter) { return bpf_map_push_elem(&seen, &(u32){ctx->mark}, 0) + bpf_map_peek_elem(&seen, text); }
REJECT(TC, write_only_read, "read from map forbidden") {
    LOOKUP(u64, value, write_only);
    return *value;
}
ACCEPT(TC, inner_map) {
    LOOKUP(void, inner, outer);
    struct usage *value = bpf_map_lookup_elem(inner, text);
    return value ? value->bytes : 0;
}
REJECT(TC, inner_map_unchecked, "type=map_value_or_null expected=map_ptr") { return !bpf_map_lookup_elem(bpf_map_lookup_elem(&outer, text), text); }
ACCEPT(TC, map_fields_read) { return ((struct bpf_map *)&plain)->max_entries; }
REJECT(TC, map_fields_written, "only read from bpf_htab is supported") { return ((struct bpf_map *)&plain)->max_entries = 9; }
REJECT(TC, context_as_a_key, "R2 type=ctx expected=fp") { return !bpf_map_lookup_elem(&plain, ctx); }
