; On 6.1 a zero from the stack is precise, and its quotient is not.
.program precise_dividend socket
    r0 = 0
    *(u64 *)(r10 -8) = r0
    *(u32 *)(r10 -16) = r0
    *(u8 *)(r10 -17) = r0
    r0 = *(u8 *)(r10 -17)
    r0 /= 3
    exit
