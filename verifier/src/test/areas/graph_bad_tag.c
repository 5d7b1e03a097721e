/* A tag that names a member which is no list node. The kernel refuses the object's BTF. */
#include "area.h"

struct owned { u64 key; struct bpf_list_node link; };
struct owner { struct bpf_spin_lock lock; struct bpf_list_head head TAG("contains:owned:key"); };
struct owned *described;

REJECT(TC, tag_names_no_node, "bpf_obj_new/bpf_percpu_obj_new requires prog BTF") {
    struct owner *owner = NEW(struct owner);
    if (owner)
        DROP(owner);
    return 0;
}
