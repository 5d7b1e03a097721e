/* Reports each IPv4 connect() of a cgroup through a ring buffer, and can refuse one port. */
#include "bpf.h"

enum mode { AUDIT, ENFORCE };

/* Set before the load, as with -G 'policy.mode = ENFORCE'. */
const volatile struct {
    enum mode mode;
    u16 refused_port;
} policy = {AUDIT, 25};

struct event {
    u64 time;
    u32 process, address;
    u16 port;
    u8 refused;
};

struct {
    MAP_NUMBER(type, MAP_RINGBUF);
    MAP_NUMBER(max_entries, 1 << 16);
} events SEC(".maps");

SEC("cgroup/connect4")
int audit_connect(struct bpf_sock_addr *ctx)
{
    u16 port = NETWORK16(ctx->user_port);
    int refused = policy.mode == ENFORCE && port == policy.refused_port;

    struct event *event = bpf_ringbuf_reserve(&events, sizeof(*event), 0);
    if (event) {
        event->time = bpf_ktime_get_ns();
        event->process = bpf_get_current_pid_tgid() >> 32;
        event->address = ctx->user_ip4;
        event->port = port;
        event->refused = refused;
        bpf_ringbuf_submit(event, 0);
    }
    return refused ? 0 : 1;
}

char LICENSE[] SEC("license") = "Apache-2.0";
