/* Programs that fill a kernel's table of operations. */
#include "area.h"

#define OPERATION "struct_ops", u64
#define CONNECTION ((struct tcp_sock *)ctx[0])

KFUNC u32 tcp_slow_start(struct tcp_sock *connection, u32 acknowledged);

ACCEPT(OPERATION, threshold) { return CONNECTION->snd_cwnd / 2; }
ACCEPT(OPERATION, grows) { return CONNECTION->snd_ssthresh = tcp_slow_start(CONNECTION, ctx[2]); }
REJECT(OPERATION, writes_a_closed_field, "no write support to tcp_sock") { return CONNECTION->rcv_nxt = 0; }
REJECT(OPERATION, reads_a_missing_argument, "doesn't have 2-th argument") { return ctx[1]; }
REJECT(TC, borrows_a_kfunc, "tcp_slow_start is not allowed") { return tcp_slow_start((void *)ctx, 1); }

struct tcp_congestion_ops {
    int (*ssthresh)(u64 *), (*cong_avoid)(u64 *), (*init)(u64 *), (*undo_cwnd)(u64 *);
    char name[16];
} algorithm SEC(".struct_ops") = {threshold, grows, writes_a_closed_field, reads_a_missing_argument, "areas"};
