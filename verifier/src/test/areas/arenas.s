; Arenas. Older compilers cannot write their casts.
.map heap arena key=0 value=0 entries=4 flags=0x400
.map other arena key=0 value=0 entries=4 flags=0x400

.program page_used syscall ; accepted
    r1 = map[heap]
    r2 = 0
    r3 = 1
    r4 = -1
    r5 = 0
    call bpf_arena_alloc_pages
    r6 = addr_space_cast(r0, 0, 1)
    r7 = *(u64 *)(r6 +4096)
    r6 += r7
    r6 ^= 64
    r7 = addr_space_cast(r6, 1, 0)
    *(u64 *)(r6 -8) = r7
    lock *(u32 *)(r6 +0) += r7
    r0 = 0
    exit
.program page_used_without_a_cast syscall ; invalid mem access 'scalar'
    r1 = map[heap]
    r2 = 0
    r3 = 1
    r4 = -1
    r5 = 0
    call bpf_arena_alloc_pages
    r0 = *(u64 *)(r0 +0)
    exit
.program cast_without_an_arena syscall ; addr_space_cast insn can only be used in a program that has an associated arena
    r0 = 0
    r0 = addr_space_cast(r0, 0, 1)
    exit
.program cast_to_another_space syscall ; can only convert between address space 1 and 0
    r0 = map[heap]
    r0 = addr_space_cast(r0, 0, 2)
    exit
.program two_arenas syscall ; Only one arena per program
    r0 = map[heap]
    r0 = map[other]
    exit
.program fetching_and_in_an_arena syscall ; BPF_ATOMIC stores into R1 arena is not allowed
    r1 = map[heap]
    r0 = 0
    r1 = addr_space_cast(r0, 0, 1)
    r0 = atomic64_fetch_and((u64 *)(r1 +0), r0)
    exit
.program arena_memory_given_to_a_helper syscall ; R1 type=arena expected=fp
    r1 = map[heap]
    r1 = 0
    r1 = addr_space_cast(r1, 0, 1)
    r2 = 16
    call bpf_get_current_comm
    exit
