.program halve socket
    r0 = 8
    r0 s/= 2
    exit

.program unset socket
    r0 = r2
    exit
