; Without CAP_PERFMON, the mispredicted path keeps the pointer but not its 32-bit ranges, and the copy reports that.
.program mispredicted_addition socket
    call bpf_get_prandom_u32
    r0 &= 7
    r1 = map[globals][0]+0
    r1 += r0
    r2 = r1
    r0 = 0
    exit
.map globals array key=4 value=64 entries=1
