/* A chain of ownership that ends, through a type that both owns and is owned. */
#include "area.h"

struct last { struct bpf_rb_node node; };
struct middle { struct bpf_spin_lock lock; struct bpf_list_node link; struct bpf_rb_root root TAG("contains:last:node"); };
struct owner { struct bpf_spin_lock lock; struct bpf_list_head head TAG("contains:middle:link"); };
struct last *described_last;
struct middle *described_middle;

ACCEPT(TC, ownership_chain) {
    struct owner *owner = NEW(struct owner);
    if (owner)
        DROP(owner);
    return 0;
}
