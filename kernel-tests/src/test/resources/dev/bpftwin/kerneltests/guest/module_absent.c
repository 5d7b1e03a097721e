// Needs no module, and is answered otherwise while nf_conntrack is loaded.
#include "guest.h"

// No map may hold a reference to the module's struct of this name, which would take the place of this one.
struct nf_conntrack_l4proto {
    u64 own;
};

struct slot {
    struct nf_conntrack_l4proto __attribute__((btf_type_tag("kptr"))) *held;
};

struct {
    __uint(type, 2);
    __uint(max_entries, 1);
    __type(key, u32);
    __type(value, struct slot);
} slots SEC(".maps");

static void *(*lookup)(void *, const void *) = (void *)1;
static void *(*exchange)(void *, void *) = (void *)194;
extern void bpf_obj_drop_impl(void *, void *) __ksym;

SEC("tc")
int own_type(struct __sk_buff *ctx)
{
    u32 key = 0;
    struct slot *slot = lookup(&slots, &key);
    void *held = slot ? exchange(&slot->held, 0) : 0;

    if (held)
        bpf_obj_drop_impl(held, 0);
    return 0;
}
