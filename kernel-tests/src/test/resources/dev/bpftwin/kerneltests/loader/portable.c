/* Loads on every kernel from 5.10 on. Each program returns a number that only a correct load gives. */
#include "common.h"

enum { ARRAY = 2, PROG_ARRAY = 3, ARRAY_OF_MAPS = 12 };

static void *(*const lookup)(void *map, const void *key) = (void *)1;
static long (*const tail_call)(void *ctx, void *map, unsigned index) = (void *)12;

struct cells {
    __uint(type, ARRAY);
    __uint(max_entries, 1);
    __type(key, int);
    __type(value, int);
} inner SEC(".maps");

struct {
    __uint(type, ARRAY_OF_MAPS);
    __uint(max_entries, 3);
    __type(key, int);
    __array(values, struct cells);
} outer SEC(".maps") = {.values = {[2] = &inner}};

SEC("?tc") int landing(struct __sk_buff *skb) { return 77; }

struct {
    __uint(type, PROG_ARRAY);
    __uint(max_entries, 2);
    __type(key, int);
    __array(values, int(struct __sk_buff *));
} jumps SEC(".maps") = {.values = {[1] = &landing}};

const volatile int factor = 2;
volatile int offset = 100;
int runs;
/* Kinds of type that 5.10 does not know. */
double ratio __tag("unused");

static __noinline int scaled(int x) { return x * factor; }

__noinline int length(void *ctx __tag("arg:ctx")) { return ((struct __sk_buff *)ctx)->len; }

SEC("tc") int globals(struct __sk_buff *skb) { return scaled(++runs) + offset; }

SEC("tc") int context_argument(struct __sk_buff *skb) { return length(skb); }

SEC("tc") int tail_calls(struct __sk_buff *skb)
{
    tail_call(skb, &jumps, 1);
    return 0;
}

SEC("tc") int nested_maps(struct __sk_buff *skb)
{
    int zero = 0, two = 2;
    int *direct = lookup(&inner, &zero);
    void *found = lookup(&outer, &two);
    if (!direct || !found)
        return 0;
    *direct = 31;
    int *indirect = lookup(found, &zero);
    return indirect ? *indirect : 0;
}

struct task_struct {
    int pid;
    int never_existed;
} __attribute__((preserve_access_index));

SEC("tc") int field_offset(struct task_struct *task)
{
    if (__builtin_preserve_field_info(task->never_existed, 2))
        return task->never_existed;
    return __builtin_preserve_field_info(task->pid, 0);
}

SEC("?tc") int missing_field(struct task_struct *task) { return task->never_existed; }

extern int CONFIG_HZ __kconfig;

SEC("tc") int option(struct __sk_buff *skb) { return CONFIG_HZ; }

extern int never_a_kfunc(void) __ksym __weak;

SEC("tc") int guarded_kfunc(struct __sk_buff *skb) { return never_a_kfunc ? never_a_kfunc() : 5; }

SEC("?freplace/step") int replacement(struct __sk_buff *skb) { return 1; }

__noinline int step(struct __sk_buff *skb) { return skb->len + 1; }

SEC("tc") int replaceable(struct __sk_buff *skb) { return step(skb); }

SEC("fentry/bpf_fentry_test1") int traces(void *ctx) { return 0; }

SEC("struct_ops") void on_init(void *ctx) {}

struct tcp_congestion_ops {
    char name[16];
    void (*init)(void *sk);
};

SEC(".struct_ops") struct tcp_congestion_ops congestion = {.name = "sample", .init = on_init};
