/* The parts of the kernel's ABI that the programs use. */
#ifndef AREA_TYPES_H
#define AREA_TYPES_H

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef _Bool bool;

enum {
    HASH = 1, ARRAY = 2, PROG_ARRAY = 3, PERF_EVENTS = 4, PERCPU_HASH = 5, PERCPU_ARRAY = 6, LRU_HASH = 9, LPM_TRIE = 11,
    ARRAY_OF_MAPS = 12, DEVMAP = 14, SOCKMAP = 15, XSKMAP = 17, CGROUP_STORAGE = 19, PERCPU_CGROUP_STORAGE = 21,
    QUEUE = 22, SK_STORAGE = 24, RINGBUF = 27, TASK_STORAGE = 29, BLOOM_FILTER = 30, USER_RINGBUF = 31, CGRP_STORAGE = 32
};
enum { NO_PREALLOC = 1, PROGRAM_READS = 128, PROGRAM_WRITES = 256 };

struct bpf_dynptr { u64 opaque[2]; };
struct bpf_timer { u64 opaque[2]; };
struct bpf_wq { u64 opaque[2]; };
struct bpf_task_work { u64 opaque; };
struct bpf_spin_lock { u32 val; };
struct bpf_res_spin_lock { u32 val; };
struct bpf_refcount { u32 opaque; };
struct bpf_list_head { u64 opaque[2]; };
struct bpf_list_node { u64 opaque[3]; };
struct bpf_rb_root { u64 opaque[2]; };
struct bpf_rb_node { u64 opaque[4]; };
struct bpf_iter_num { u64 opaque[1]; };
struct bpf_iter_bits { u64 opaque[2]; };
struct bpf_iter_task { u64 opaque[3]; };
struct bpf_iter_task_vma { u64 opaque[1]; };
struct bpf_iter_css { u64 opaque[3]; };
struct bpf_iter_css_task { u64 opaque[1]; };
struct bpf_iter_kmem_cache { u64 opaque[1]; };
struct btf_ptr { void *ptr; u32 type_id, flags; };

struct bpf_sock { u32 bound_dev_if, family, type, protocol, mark, priority, src_ip4, src_ip6[4], src_port; u16 dst_port; };
struct bpf_tcp_sock { u32 snd_cwnd, srtt_us; };
struct xdp_md { u32 data, data_end, data_meta, ingress_ifindex, rx_queue_index, egress_ifindex; };
struct __sk_buff {
    u32 len, pkt_type, mark, queue_mapping, protocol, vlan_present, vlan_tci, vlan_proto, priority, ingress_ifindex;
    u32 ifindex, tc_index, cb[5], hash, tc_classid, data, data_end, napi_id, family, remote_ip4, local_ip4;
    u32 remote_ip6[4], local_ip6[4], remote_port, local_port, data_meta;
    u64 flow_keys, tstamp;
    u32 wire_len, gso_segs;
    struct bpf_sock *sk;
};
struct bpf_sk_lookup {
    struct bpf_sock *sk;
    u32 family, protocol, remote_ip4, remote_ip6[4];
    u16 remote_port, padding;
    u32 local_ip4, local_ip6[4], local_port, ingress_ifindex;
};
struct bpf_sock_ops {
    u32 op, reply, more_arguments[3], family, addresses_and_counters[40];
    struct bpf_sock *sk;
    u8 *skb_data, *skb_data_end;
    u32 skb_len, skb_tcp_flags;
    u64 skb_hwtstamp;
};
struct bpf_fib_lookup {
    u8 family, l4_protocol;
    u16 sport, dport, tot_len;
    u32 ifindex, tos, source[4], destination[4], tbid;
    u8 smac[6], dmac[6];
};
struct bpf_tunnel_key { u32 tunnel_id, remote[4]; u8 tos, ttl; u16 tunnel_flags; u32 label, local[4]; };

/* The loader finds these members in each kernel. */
#pragma clang attribute push(__attribute__((preserve_access_index)), apply_to = record)
struct bpf_map { u32 max_entries, id; const void *ops; };
struct bpf_cpumask { int usage; };
struct cgroup_subsys_state { struct cgroup *cgroup; };
struct cgroup { struct cgroup_subsys_state self; int level; };
struct css_set { struct cgroup *dfl_cgrp; };
struct path { void *dentry; };
struct inode { unsigned long i_ino; };
struct file { struct path f_path; struct inode *f_inode; u32 f_flags; };
struct mm_struct { struct file *exe_file; };
struct vm_area_struct { unsigned long vm_start; struct file *vm_file; };
struct task_struct {
    int pid;
    char comm[16];
    struct task_struct *real_parent, *group_leader, *last_wakee;
    struct css_set *cgroups;
    struct mm_struct *mm;
};
struct kmem_cache { u32 size; };
struct sock { u32 sk_mark; };
struct tcp_sock { u32 snd_cwnd, snd_ssthresh, rcv_nxt; };
struct sk_buff { u32 len; u8 *data; };
struct nf_hook_state { u8 hook, pf; };
struct bpf_nf_ctx { const struct nf_hook_state *state; struct sk_buff *skb; };
struct seq_file { unsigned long count; };
struct bpf_iter_meta { struct seq_file *seq; u64 seq_num; };
struct bpf_iter__task { struct bpf_iter_meta *meta; struct task_struct *task; };
struct bpf_iter__bpf_map_elem { struct bpf_iter_meta *meta; struct bpf_map *map; void *key, *value; };
struct bpf_iter__cgroup { struct bpf_iter_meta *meta; struct cgroup *cgroup; };
#pragma clang attribute pop

#endif
