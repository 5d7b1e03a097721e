; A write at a variable offset takes the type from a spill. The log still shows its ids and offset.
.map table hash key=4 value=64 entries=1

.program overwritten_spills socket
    call bpf_get_prandom_u32
    r6 = r0
    r6 &= 2
    r7 = r10
    r7 += r6
    r1 = r10
    r1 += -8
    *(u64 *)(r10 -16) = r1
    *(u64 *)(r10 -8) = 0
    *(u16 *)(r7 -10) = r6
    r1 = r0
    r1 += 5
    *(u64 *)(r10 -16) = r1
    *(u16 *)(r7 -10) = r6
    *(u64 *)(r10 -24) = 0
    r1 = map[table]
    r2 = r10
    r2 += -24
    call bpf_map_lookup_elem
    *(u64 *)(r10 -16) = r0
    *(u16 *)(r7 -10) = r6
    r0 = 0
    exit
