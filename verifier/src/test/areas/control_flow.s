; The 16-byte load, back edges, long jumps, precision, dead code and helper numbers.
; The comment on each .program line says what Linux 6.18 answers, and after a "|", what it answers without privilege.
.map table array key=4 value=16 entries=1
.map switches array key=4 value=8 entries=1 flags=0x80 frozen
.bytes switches 0 0100000000000000

.program wide_load socket ; accepted | accepted
    r0 = 0x1122334455667788
    r0 >>= 60
    exit
.program wide_load_jumped_over socket ; accepted | accepted
    r0 = *(u32 *)(r1 +0)
    if r0 == 0x0 goto pc+2
    r0 = 0x100000000
    exit
.program jump_into_a_wide_load socket ; jump into the middle of ldimm64 insn 2
    r0 = *(u32 *)(r1 +0)
    if r0 == 0x0 goto pc+1
    r0 = 0x100000000
    exit
.program jump_back_into_a_wide_load socket ; jump into the middle of ldimm64 insn 0
    r0 = 0x100000000
    if r0 == 0x0 goto pc-2
    exit
.program call_into_a_wide_load socket ; last insn is not an exit or jmp
    call pc+2
    exit
    r0 = 0x100000000
    exit
.program wide_load_cut_short socket ; last insn is not an exit or jmp
    r0 = 0
    .insn 0x18 0 0 0 1
.program wide_load_with_a_register_in_its_half socket ; invalid bpf_ld_imm64 insn
    .insn 0x18 0 0 0 1
    .insn 0 1 0 0 0
    exit
.program wide_load_with_an_offset socket ; BPF_LD_IMM64 uses reserved fields
    .insn 0x18 0 0 1 1
    .insn 0 0 0 0 0
    exit
.program wide_load_of_an_unknown_kind socket ; unrecognized bpf_ld_imm64 insn
    .insn 0x18 0 9 0 1
    .insn 0 0 0 0 0
    exit
.program second_half_alone socket ; unknown opcode 00
    .insn 0 0 0 0 0
    exit
.program address_past_the_value socket ; invalid access to map value pointer
    r0 = map[table][0]+16
    exit

.program bounded_loop socket ; accepted | back-edge from insn 2 to 1
    r0 = 0
again:
    r0 += 1
    if r0 < 0x8 goto again
    exit
.program backward_jump_without_a_cycle socket ; accepted | accepted
    goto start
end:
    exit
start:
    r0 = 0
    goto end
.program loop_entered_in_its_middle socket ; accepted | back-edge
    r0 = 0
    goto test
body:
    r0 += 1
test:
    if r0 < 0x3 goto body
    exit
.program jump_to_itself socket ; infinite loop detected at insn 0 | back-edge from insn 0 to 0
    goto pc-1
.program loop_without_progress socket ; infinite loop detected | back-edge
    r0 = *(u32 *)(r1 +0)
again:
    r0 &= 3
    if r0 != 0x0 goto again
    exit
.program recursion socket ; the call stack of 9 frames is too deep | loading/calling other bpf or kernel functions
    call itself
    exit
.function itself
    call itself
    exit
.program unreachable socket ; unreachable insn 2 | unreachable insn 2
    r0 = 0
    exit
    exit
.program jump_past_the_end socket ; jump out of range from insn 0 to 3
    goto pc+2
    exit

.program long_jump socket ; accepted | accepted
    gotol start
end:
    exit
start:
    r0 = 0
    gotol end
.program long_jump_loop socket ; accepted | back-edge
    r0 = 0
again:
    r0 += 1
    if r0 > 0x3 goto pc+1
    gotol again
    exit
.program long_jump_past_the_end socket ; jump out of range from insn 0 to 65537
    gotol pc+65536
    exit
.program long_jump_with_a_short_offset socket ; BPF_JA uses reserved fields
    .insn 0x06 0 0 1 0
    exit
.program long_jump_into_a_wide_load socket ; jump into the middle of ldimm64
    r0 = *(u32 *)(r1 +0)
    if r0 == 0x0 goto pc+1
    gotol pc+1
    r0 = 0x100000000
    exit

; Each round is a state whose first and last instruction are the same jump.
.program precision_through_one_instruction socket ; accepted | back-edge
    r6 = 0
    r7 = 8
again:
    if r6 > 0x3 goto out
    r6 += 1
    r7 += -1
    if r6 == 0x9 goto pc+0
    goto again
out:
    r1 = map[table][0]+0
    r1 += r7
    r0 = *(u8 *)(r1 +0)
    exit
.program precision_finds_the_overrun socket ; invalid access to map value | back-edge
    r6 = 0
    r7 = 0
    goto test
again:
    r7 += 4
    r6 += 1
test:
    if r6 < 0x4 goto again
    r1 = map[table][0]+0
    r1 += r7
    r0 = *(u8 *)(r1 +0)
    exit
.program precision_through_a_spill socket ; invalid access to map value | unbounded min value
    r2 = 4
    r3 = *(u32 *)(r1 +0)
    if r3 == 0x0 goto spill
    *(u64 *)(r10 -8) = r2
    goto fill
spill:
    r2 = 16
    *(u64 *)(r10 -8) = r2
fill:
    r2 = *(u64 *)(r10 -8)
    r1 = map[table][0]+0
    r1 += r2
    r0 = *(u8 *)(r1 +0)
    exit

.program may_goto_bounds_a_loop socket ; accepted | back-edge
    r0 = 0
again:
    may_goto out
    r0 += 1
    goto again
out:
    exit
.program may_goto_keeps_no_bound socket ; invalid access to map value | back-edge
    r6 = 0
again:
    may_goto out
    r6 += 1
    goto again
out:
    r1 = map[table][0]+0
    r1 += r6
    r0 = *(u8 *)(r1 +0)
    exit
.program may_goto_itself socket ; infinite loop detected
    r0 = 0
    may_goto pc-1
    exit
.program may_goto_over_a_full_stack socket ; accepted
    *(u64 *)(r10 -512) = 0
    r0 = 0
    may_goto pc+1
    r0 = 1
    exit

; Without privilege the verifier also follows the branch that a processor might guess.
.program dead_branch_is_wrong socket ; accepted | accepted
    r0 = 0
    if r0 == 0x0 goto pc+1
    r0 = *(u64 *)(r0 +0)
    exit
.program dead_by_a_constant socket ; accepted
    r1 = map[switches][0]+0
    r0 = *(u32 *)(r1 +0)
    if r0 == 0x1 goto pc+1
    call 9999
    exit
.program live_by_a_constant socket ; invalid func unknown#9999
    r1 = map[switches][0]+0
    r0 = *(u32 *)(r1 +4)
    if r0 == 0x1 goto pc+1
    call 9999
    exit

.program helper_by_number socket ; accepted | accepted
    call 7
    exit
.program helper_far_up_the_table socket ; accepted
    call 208
    exit
.program helper_zero socket ; program of this type cannot use helper bpf_unspec#0
    call 0
    exit
.program helper_after_the_last socket ; invalid func unknown#212 | invalid func unknown#212
    call 212
    exit
.program helper_negative socket ; invalid func unknown#-1
    call -1
    exit
.program helper_in_a_gap_of_this_type socket ; program of this type cannot use helper bpf_rc_repeat#77
    call 77
    exit

.program pointer_returned socket ; accepted | R0 leaks addr as return value
    r0 = r10
    exit
.program pointer_stored socket ; accepted | R1 leaks addr into map
    r2 = map[table][0]+0
    *(u64 *)(r2 +0) = r1
    r0 = 0
    exit
.program pointers_compared socket ; accepted | pointer comparison prohibited
    r0 = 0
    if r1 > r10 goto pc+0
    exit
.program stack_never_written socket ; accepted | invalid read from stack
    r0 = *(u32 *)(r10 -4)
    exit
.program register_never_written socket ; R6 !read_ok | R6 !read_ok
    r0 = r6
    exit
.program argument_after_a_call socket ; R1 !read_ok
    call bpf_ktime_get_ns
    r0 = *(u32 *)(r1 +0)
    exit
.program stack_at_a_variable_offset socket ; accepted | variable stack access prohibited for !root
    *(u64 *)(r10 -8) = 0
    r2 = *(u32 *)(r1 +0)
    r2 &= 7
    r1 = r10
    r1 += -8
    r1 += r2
    r0 = *(u8 *)(r1 +0)
    exit
.program masked_index socket ; accepted | accepted
    r2 = *(u32 *)(r1 +0)
    r2 &= 7
    r1 = map[table][0]+8
    r1 += r2
    r0 = *(u8 *)(r1 +0)
    exit
.program type_that_needs_privilege xdp ; accepted | EPERM
    r0 = 2
    exit
