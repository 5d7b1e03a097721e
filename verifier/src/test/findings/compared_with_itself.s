; Both operands are one register, whose contradictory ranges are reported once for each.
.program compared_with_itself socket
    call bpf_get_prandom_u32
    r0 &= 4
    if r0 s> r0 goto pc+0
    exit
