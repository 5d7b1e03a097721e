; After the "|" is the answer with BPF_F_STRICT_ALIGNMENT. It takes a packet to start 2 bytes after a boundary.
.map table array key=4 value=16 entries=1

.program value_aligned tc ; accepted | accepted
    r2 = *(u32 *)(r1 +0)
    r2 &= 12
    r1 = map[table][0]+0
    r1 += r2
    r0 = *(u32 *)(r1 +0)
    exit
.program value_askew tc ; accepted | misaligned value access
    r2 = *(u32 *)(r1 +0)
    r2 &= 6
    r1 = map[table][0]+0
    r1 += r2
    r0 = *(u32 *)(r1 +0)
    exit
.program packet_aligned xdp ; accepted | accepted
    r0 = 0
    r2 = *(u32 *)(r1 +0)
    r3 = *(u32 *)(r1 +4)
    r2 += 18
    if r2 > r3 goto pc+1
    r0 = *(u32 *)(r2 -4)
    exit
.program packet_askew xdp ; accepted | misaligned packet access
    r0 = 0
    r2 = *(u32 *)(r1 +0)
    r3 = *(u32 *)(r1 +4)
    r2 += 16
    if r2 > r3 goto pc+1
    r0 = *(u32 *)(r2 -4)
    exit
.program linked_number_askew tc ; invalid mem access 'scalar' | +12+0 size 2
    r2 = *(u32 *)(r1 +0)
    r2 &= 0xff
    r3 = r2
    r3 += 12
    r0 = *(u16 *)(r3 +0)
    exit
.program stack_askew tc ; misaligned stack access | misaligned stack access
    *(u32 *)(r10 -6) = 0
    exit
.program atomic_askew tc ; misaligned value access | misaligned value access
    r0 = 0
    r1 = map[table][0]+2
    lock *(u32 *)(r1 +0) += r0
    exit
