; The callback never runs and is removed, which leaves its address pointing past the end.
.program dead_callback tc
    call live
    r1 = 0
    r2 = subprog[dead]
    r3 = 0
    r4 = 0
    call bpf_loop
    exit
.function live
    r0 = 0
    exit
.function dead
    r0 = 0
    exit
