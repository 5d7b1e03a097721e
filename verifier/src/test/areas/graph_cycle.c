/* Two types that own each other. The kernel refuses the object's BTF, without which nothing can be allocated. */
#include "area.h"

struct owner { struct bpf_spin_lock lock; struct bpf_list_node link; struct bpf_list_head head TAG("contains:owned:link"); };
struct owned { struct bpf_spin_lock lock; struct bpf_list_node link; struct bpf_list_head head TAG("contains:owner:link"); };
struct owned *described;

REJECT(TC, ownership_cycle, "bpf_obj_new/bpf_percpu_obj_new requires prog BTF") {
    struct owner *owner = NEW(struct owner);
    if (owner)
        DROP(owner);
    return 0;
}
