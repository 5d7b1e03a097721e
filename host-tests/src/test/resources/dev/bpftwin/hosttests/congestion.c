/* Two versions of one congestion control, each of which signs the connections that it starts. */
#include "common.h"

u32 signature;

struct tcp_congestion_ops {
    void (*init)(void *);
    u32 (*ssthresh)(void *);
    void (*cong_avoid)(void *, u32, u32);
    u32 (*undo_cwnd)(void *);
    char name[16];
};

SEC("struct_ops") int init_one(void *ctx) { signature = 1; return 0; }
SEC("struct_ops") int init_two(void *ctx) { signature = 2; return 0; }
SEC("struct_ops") int threshold(void *ctx) { return 10; }
SEC("struct_ops") int avoid(void *ctx) { return 0; }
SEC("struct_ops") int undo(void *ctx) { return 10; }

SEC(".struct_ops.link")
struct tcp_congestion_ops one = {(void *)init_one, (void *)threshold, (void *)avoid, (void *)undo, "signing"};

SEC(".struct_ops")
struct tcp_congestion_ops two = {(void *)init_two, (void *)threshold, (void *)avoid, (void *)undo, "signing"};
