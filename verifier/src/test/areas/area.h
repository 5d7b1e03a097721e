/* How the programs here state what Linux 6.18 should answer, and what they all share. */
#ifndef AREA_H
#define AREA_H

#include "types.h"
#include "functions.h"

#define SEC(name) __attribute__((section(name), used))
#define NOINLINE __attribute__((noinline))
#define INLINE inline __attribute__((always_inline))
#define UNUSED __attribute__((unused))
#define TAG(text) __attribute__((btf_decl_tag(text)))
/* Clang 14 keeps such a tag on a typedef only. */
#define KPTR __attribute__((btf_type_tag("kptr")))

/* A kind is a section and the type of its context. AreasTest reads the names and messages from the source. */
#define PROGRAM(section, context, name) SEC(section) int name(context *ctx UNUSED)
#define ACCEPT(kind, name) PROGRAM(kind, name)
#define REJECT(kind, name, message) PROGRAM(kind, name)

#define TC "tc", struct __sk_buff
#define XDP "xdp", struct xdp_md
#define SOCKET "socket", struct __sk_buff
#define EGRESS "cgroup_skb/egress", struct __sk_buff
#define RAW "raw_tp", u64
#define KPROBE "kprobe", u64
#define SYSCALL "syscall", u64
#define NEW_TASK "tp_btf/task_newtask", u64
#define FENTRY "fentry/vfs_read", u64
#define LSM "lsm/file_open", u64
#define SLEEPABLE "lsm.s/file_open", u64

#define MAP_WITH(name, kind, entries, flags, ...) \
    struct { int (*type)[kind], (*max_entries)[entries], (*map_flags)[flags]; __VA_ARGS__ } name SEC(".maps")
#define MAP(name, kind, entries, key_type, value_type) MAP_WITH(name, kind, entries, 0, key_type *key; value_type *value;)
#define STORAGE(name, kind, value_type) MAP_WITH(name, kind, 0, NO_PREALLOC, int *key; value_type *value;)
#define RING(name, kind) MAP_WITH(name, kind, 4096, 0, )

/* Declares a pointer to a map's first value, or returns. */
#define LOOKUP(type, name, map) \
    type *name = bpf_map_lookup_elem(&map, &(u32){0}); \
    if (!name) \
        return 0

#define OPAQUE(variable) __asm__ volatile("" : "+r"(variable))
#define ONCE(place) (*(volatile __typeof__(place) *)&(place))
#define CONTAINER(pointer, type, member) ((type *)((char *)(pointer) - __builtin_offsetof(type, member)))
#define LOCAL_TYPE(type) __builtin_btf_type_id(*(type *)0, 0)
#define KERNEL_TYPE(type) __builtin_btf_type_id(*(type *)0, 1)
#define NEW(type) ((type *)bpf_obj_new_impl(LOCAL_TYPE(type), 0))
#define DROP(object) bpf_obj_drop_impl(object, 0)
#define PACKET(field) ((u8 *)(long)ctx->field)

char LICENSE[] SEC("license") = "Dual BSD/GPL";

/* Storing here keeps a value alive. Nothing is known of what is read from it. */
volatile u64 sink;

#endif
