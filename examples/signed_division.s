; Keeps half of each packet, with an instruction that Linux has had since 6.6.
.program keep_half socket
    r0 = *(u32 *)(r1 +0)    ; skb->len
    r0 s/= 2
    exit
