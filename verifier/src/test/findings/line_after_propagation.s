; Handing precision on ends a line of the log at every level. It shows when the load fails right after, as on 6.18.
.map table hash key=4 value=64 entries=1

.program line_after_propagation tc
    call bpf_ktime_get_ns
    r6 = 0
    r7 = 2
    w8 = w0
    r1 = r10
    r1 += -72
    r2 = 0
    r3 = 10
    call bpf_iter_num_new
l1:
    r1 = r10
    r1 += -72
    call bpf_iter_num_next
    if r0 == 0x0 goto l4
    if w8 < 0x10000 goto l2
    r1 = map[table]
    r2 = r10
    r2 += -80
    call bpf_map_lookup_elem
    if r0 == 0x0 goto l2
    r2 = r6
    if r2 s< 0x0 goto l2
    if r2 s> 0x14 goto l2
l2:
    if w6 & 0xff goto l3
    r6 = r8
    if w7 > 0xb8 goto l3
l3:
    goto l1
l4:
    r1 = r10
    r1 += -72
    call bpf_iter_num_destroy
    r0 = 0
    exit
