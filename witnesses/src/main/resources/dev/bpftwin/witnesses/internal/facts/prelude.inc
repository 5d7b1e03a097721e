; What every script may use. A type or map is part of a request only if the script names it.

.type int int = 4 signed
.type int long = 8 signed
.type int char = 1 signed
.type int bool = 1 bool
.type int u32 = 4
.type int u64 = 8
.type struct __sk_buff = 192 {}
.type struct xdp_md = 24 {}
.type struct task_struct = 8 {}
.type struct bpf_dynptr = 16 {}
.type struct bpf_spin_lock = 4 {}
.type struct bpf_res_spin_lock = 4 {}
.type struct bpf_refcount = 4 {}
.type struct bpf_timer = 16 {}
.type struct bpf_wq = 16 {}
.type struct bpf_task_work = 8 {}
.type struct bpf_list_head = 16 {}
.type struct bpf_list_node = 24 {}
.type struct bpf_rb_root = 16 {}
.type struct bpf_rb_node = 32 {}
.type struct locked = { lock: struct bpf_spin_lock, count: u64 }
.type struct timed = { timer: struct bpf_timer, count: u64 }
.type struct plain = { a: u64, b: u64 }
.type struct leaf = { node: struct bpf_rb_node, key: u64, count: struct bpf_refcount, pad: u32 }
.type struct tree = { lock: struct bpf_spin_lock, root: struct bpf_rb_root "contains:leaf:node", leaves: struct leaf* }

.map array array key=4 value=64 entries=1
.map hash hash key=4 value=8 entries=1
.map constants array key=4 value=8 entries=1 flags=0x80 frozen
.bytes constants 0 2564
.map programs prog_array key=4 value=4 entries=1
.map ring ringbuf key=0 value=0 entries=4096
.map arena arena key=0 value=0 entries=1 flags=0x400 extra=0x100000000000
.map locked array key=int value=locked entries=1
.map timed array key=int value=timed entries=1
.map tree array key=int value=tree entries=1

.define done r0 = 0 | exit
.define unknown call bpf_get_prandom_u32
; Sets a register to an address on the stack.
.define stack $1 = r10 | $1 += $2
; Ends the program if a register is 0.
.define need if $1 != 0x0 goto +2 | done
.define zero r0 = 0 | *(u64 *)(r10 $1) = r0
.define lookup zero -8 | r1 = map[$1] | stack r2 -8 | call bpf_map_lookup_elem
; An instruction that every kernel refuses, if it gets there.
.define trap r0 = *(u64 *)(r10 +8) | exit
.define new r1 = type[$1] | r2 = 0 | call bpf_obj_new_impl | need r0
.define drop r1 = $1 | r2 = 0 | call bpf_obj_drop_impl
.define lock_map r1 = map[$1][0]+0 | call bpf_spin_lock
.define unlock_map r1 = map[$1][0]+0 | call bpf_spin_unlock
.define loop r1 = 2 | r2 = subprog[$1] | stack r3 -8 | r4 = 0 | call bpf_loop
.define dynptr r1 = map[array][0]+0 | r2 = 8 | r3 = 0 | stack r4 $1 | call bpf_dynptr_from_mem
.define tail_call r2 = map[programs] | r3 = 0 | call bpf_tail_call
.define numbers stack r1 $1 | r2 = 0 | r3 = 9 | call bpf_iter_num_new
; The program is accepted only if the verifier can prove the comparison.
.define expect if $1 $2 $3 goto +2 | trap
; Ends the program unless the comparison holds.
.define assume if $1 $2 $3 goto +2 | done
.define task call bpf_get_current_task_btf
.define packet r2 = *(u32 *)(r1 +0) | r3 = *(u32 *)(r1 +4) | r4 = r2 | r4 += 8 | assume r4 <= r3
.define skb_packet r7 = *(u32 *)(r1 +76) | r3 = *(u32 *)(r1 +80) | r4 = r7 | r4 += 8 | assume r4 <= r3
.define reserve r1 = map[ring] | r2 = 8 | r3 = 0 | call bpf_ringbuf_reserve | need r0
.define submit r1 = $1 | r2 = 0 | call bpf_ringbuf_submit
.define add_leaf r1 = map[tree][0]+8 | r2 = $1 | r3 = subprog[$2] | r4 = 0 | r5 = 0 | call bpf_rbtree_add_impl
.define set_timer r1 = map[timed][0]+0 | r2 = subprog[$1] | call bpf_timer_set_callback
.define for_each r1 = $1 | r2 = subprog[$2] | stack r3 -8 | r4 = 0 | call bpf_for_each_map_elem
; A loop with a jump over it, of which these take 10 bytes of x86-64 and a goto.
.define enter_tight_loop zero -8 | unknown | r1 = 0 | r2 = 0 | r8 = r0 | if r0 == 0 goto out | again: | r1 += 1
.define leave_tight_loop if r1 > 2 goto out | goto again | out: | done
