package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.verifier.internal.profile.Fact;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * When each fact came to the kernel. A row has the fact, its {@link Dates}, and the function or table of the kernel
 * in which the change shows, by its name in the first release that has it.
 *
 * <p>Each date was found by looking for the change in the {@linkplain Series trees that were read}. Where it fell
 * between two trees of a stable series, the patch level is from Debian's changelog, or else is left as a range.
 */
public final class FactDates {
    private static final String BEHAVIOURS = """
            RANGES_CROSS_WIDTHS 6.8 : __reg_deduce_mixed_bounds
            SIGNED_LOW_RANGE_TIGHTENS_WIDE 6.12 : __reg_deduce_mixed_bounds
            RANGES_SPLIT_AT_SIGN 6.17 6.12.81 : __reg64_deduce_bounds
            LOW_RANGES_SPLIT_AT_SIGN 7.0 6.12.81 6.18.21 6.19.7..14 : __reg32_deduce_bounds
            RANGE_INVARIANTS 6.8 : reg_bounds_sanity_check
            SUMS_WRAP_TOGETHER 6.17 : scalar_min_max_add
            SIGNED_PRODUCTS 6.14 : scalar_min_max_mul
            PRODUCT_BITS_BY_UNION 6.18 : tnum_mul
            VARIABLE_OPERANDS 6.10 : is_safe_to_compute_dst_reg_range
            NEGATION_KEEPS_RANGES 6.17 : is_safe_to_compute_dst_reg_range
            NEGATED_POINTERS_ARE_NUMBERS 6.18 6.17.1..8 : check_alu_op
            SHIFT_KEEPS_NEGATIVE_RANGE 7.0 5.10.252 5.15.202 6.1.165 6.6.128 6.12.75 6.18.16 6.19.1..6 : __scalar64_min_max_lsh
            RANGE_COMPARISONS 6.8 : is_scalar_branch_taken
            EQUALITY_BY_RANGE 6.4 : is_branch64_taken
            EQUALITY_BY_SIGNED_RANGE 6.7 : is_branch64_taken
            IMMEDIATES_STAY_FIXED 6.10 : check_cond_jmp_op
            EQUALITY_BY_KNOWN_BITS 6.18 6.12.58 6.17.1..8 : is_scalar_branch_taken
            BIT_TEST_FORGETS_RANGES 6.16..6.17 5.10.253 5.15.203 6.1.167 6.6.130 6.12.43 6.16.0..3 : regs_refine_cond_op
            CPU_V4 6.6 : check_alu_op
            NEGATIVE_ALU_OFFSETS_ARE_RESERVED 6.18 6.6.112 6.12.53 6.17.1..8 : check_alu_op
            SIGN_EXTENSION_SETS_UPPER_RANGE 6.12 6.6.59 6.11.6 : coerce_reg_to_size_sx
            NARROW_SIGN_EXTENSION_SETS_BITS 6.10 6.6.37 6.9.8 : coerce_subreg_to_size_sx
            MAY_GOTO 6.9 : check_cond_jmp_op
            EMPTY_MAY_GOTO 6.14 : check_cond_jmp_op
            TIMED_MAY_GOTO 6.15 : do_misc_fixups
            ARENAS 6.9 : check_alu_op
            ARENA_ATOMICS 6.10 : check_atomic
            ACQUIRE_RELEASE 6.15 : check_atomic
            INDIRECT_JUMPS 6.19 : check_indirect_jump
            INDIRECT_JUMPS_READ_REGISTER 7.0 6.19.1..6 : compute_insn_live_regs
            JUMP_TABLE_OVERRUN_IS_DENIED 7.0 : insn_array_map_direct_value_addr
            JUMP_TABLE_LOADS_ADD_OFFSET 7.1 : add_scalar_to_reg
            INDIRECT_JUMPS_END_FUNCTIONS 7.3 7.2.9 : check_subprogs
            STACK_ARGUMENTS 7.2 : check_stack_arg_write
            SIXTEEN_FRAMES 7.2 : linked_regs_pack
            LOG_HIDES_ALL_ADDRESSES 7.2 6.1.189 6.12.111 7.1.4..13 : print_bpf_insn
            DETAILED_STATES 6.8 : print_reg_state
            EQUAL_BOUNDS_SHOWN_ONCE 6.7 : print_scalar_ranges
            DECIDED_JUMPS_SHOW_STATE 6.7 6.1.64 6.5.13 6.6.3 : check_cond_jmp_op
            STACKED_QUALIFIERS 6.2 : reg_type_str
            ALL_REFERENCES_ARE_SHOWN 6.2 : print_verifier_state
            STACK_OBJECTS_ARE_NAMED 6.4 : print_verifier_state
            SOURCE_POSITIONS 6.9 : verbose_linfo
            EXCEPTIONS 6.7 : check_btf_info_early
            ATTACH_AFTER_CONTROL_FLOW 6.13 6.6.90 6.12.25 : bpf_check
            LOOPS_OF_ANY_EDGE 6.7 6.6.3 : push_insn
            CALLEE_EFFECTS 6.13 6.6.90 6.12.25 : check_func_call
            DYNPTR_WRITE_IS_CALLEE_EFFECT later 6.12.120 : visit_insn
            CALLEE_SLEEPS 6.15 : check_func_call
            CALLBACKS_REPEAT 6.7 6.6.15 : push_callback_call
            CALLBACK_ROUNDS_COMPARED 6.8 6.6.22 6.7.10 : func_states_equal
            ITERATORS_CONVERGE_EXACTLY 6.7 6.6.15 : widen_imprecise_scalars
            LOOPS_CONVERGE_WITHIN_RANGES 6.9 : is_state_visited
            MAY_GOTO_CAN_BE_STUCK 6.10 6.9.8 : is_state_visited
            LOOP_STATES_KEEP_DEAD_VALUES 6.15 6.6.93 6.12.31 : clean_live_states
            LOOP_ENTRY_ENDS_WITH_PATH 6.15 6.12.31 : copy_verifier_state
            INNER_LOOPS_KEEP_OUTER_ENTRY 6.15 : update_loop_entry
            LIVE_REGISTERS 6.15 : compute_live_registers
            BIT_TESTS_ARE_EDGES 6.17 6.16.0..3 : can_jump
            PEAK_OF_STATES_IN_MEMORY 6.15 : update_peak_states
            LOOPS_ARE_COMPONENTS 6.17 : compute_scc
            SPECULATION_MAY_END_IN_LOOP 6.18 6.17.1..8 : maybe_exit_scc
            DATA_FLOW_LIVENESS 6.18 : bpf_stack_slot_alive
            FIELDS_CHECKED_FIRST 7.1 : check_insn_fields
            CONSTANT_BRANCHES_ARE_CUT 7.1 : bpf_prune_dead_branches
            RECURSION_CHECKED_FIRST 7.1 : sort_subprogs_topo
            STATIC_STACK_LIVENESS 7.1 : bpf_compute_subprog_arg_access
            HALF_DEAD_POINTERS_STAY 7.2 7.1.4..13 : __clean_func_state
            HALF_DEAD_ZEROS_STAY 7.3 7.2.7 : __clean_func_state
            ZERO_EXTENSIONS_ARE_SHOWN 7.3 : bpf_compute_live_registers
            GLOBAL_FUNCTIONS_RESTART_FRAME_COUNT 7.1 : check_max_stack_depth_subprog
            TAIL_CALLS_TAINT_ONLY_CALLERS 7.2 : check_max_stack_depth_subprog
            NO_TAIL_CALLS_IN_CALLBACKS 7.3 7.2.7 : check_helper_call
            NO_TAIL_CALLS_BELOW_CALLBACKS 7.3 : check_max_stack_depth_subprog
            ASYNC_CALLBACKS_MAY_HOLD_TAIL_CALLS 7.3 : check_max_stack_depth_subprog
            STATISTICS_SHOW_DEEPEST_STACK 7.2 : print_verification_stats
            STATISTICS_COUNT_BY_FRAMES 7.3 7.2.7 : account_processed_insn
            STATISTICS_FOR_EACH_FUNCTION 7.3 : print_verification_stats
            KFUNCS_RESOLVED_LAST 7.3 : add_kfuncs
            CUT_WIDE_LOAD_CHECKED_FIRST 7.3 : bpf_check
            FAST_CALLS 6.12 : mark_fastcall_patterns
            PER_CPU_MOVES 6.10 : print_bpf_insn
            FAST_CALLS_CHECK_ALL_ACCESS later 6.12.120 : check_stack_access_within_bounds
            FAST_CALLS_END_AT_JUMP_TARGETS 7.3 6.12.114 7.2.7 : mark_fastcall_pattern_for_call
            FUNCTION_SYMBOLS 6.4 : check_pseudo_btf_id
            SYMBOLS_NEED_PERFMON later 6.1.195 6.12.122 : check_pseudo_btf_id
            OBJECT_ACCESS_CHECKS_CALLER 6.2 : check_ptr_to_btf_access
            MAP_LIMIT_MESSAGE 6.10 : resolve_pseudo_ldimm64
            SLEEPABLE_LOCKS 6.6 : check_map_prog_compatibility
            SLEEPABLE_MESSAGE_NAMES_STORAGE 6.2 : check_map_prog_compatibility
            SLEEPABLE_TAIL_CALLS 7.0 : check_map_prog_compatibility
            TIMERS_IN_TRACING 7.0 : check_map_prog_compatibility
            SLEEPABLE_TRIES 7.2 : check_map_prog_compatibility
            RESILIENT_LOCKS_IN_TRACING 7.3 : check_map_prog_compatibility
            SLEEPABLE_QUEUES 6.9 : check_map_prog_compatibility
            STACK_ROUNDS_TO_16 6.9 : round_up_stack_depth
            PRIVATE_STACKS 6.13 : bpf_enable_priv_stack
            CALLBACK_DEPTH_FIRST 6.13 6.12.58 : check_max_stack_depth
            DIRECT_CALL_MESSAGE_UNENDED 6.16 : check_max_stack_depth_subprog
            PACKET_LOADS_MAY_RETURN 7.1 5.10.265 6.1.183 6.6.148 6.12.101 7.0.5..13 : check_ld_abs
            PACKET_LOAD_RETURNS_ARE_TRACED 7.3 6.12.114 7.2.7 : backtrack_insn
            NO_PACKET_LOADS_IN_CALLBACKS 7.3 6.12.114 7.2.7 : check_ld_abs
            SIGNED_ARENA_LOADS 6.18 : convert_ctx_accesses
            FIRST_UNIFORM_BUG_REPORTS 6.16 : verifier_bug_if
            JIT_JUMPS_SETTLE 6.12 5.15.168 6.1.113 6.6.57 6.11.4 : is_imm8_jmp_offset
            JIT_MULTIPLIES_IN_PLACE 5.16..5.17 : do_jit
            UNIFORM_BUG_REPORTS 6.17 : check_helper_call
            BUG_REPORTS_OMIT_CONDITION 6.18 6.17.1..8 : verifier_bug
            CALLBACKS_SHARE_REFERENCES 6.13 : acquire_lock_state
            REFERENCES_OF_STATE 6.14 : release_reference_state
            PRECISION_ACROSS_FRAMES 6.5 : backtrack_insn
            FRAME_POINTER_IS_NOT_TRACED 6.10 6.6.33 6.8.12 : backtrack_insn
            FETCH_IS_TRACED 7.0 6.1.191 6.12.114 6.19.7..14 : backtrack_insn
            EXIT_KEEPS_ARGUMENT_PRECISION 7.3 6.12.114 7.2.7 : backtrack_insn
            TAIL_CALLS_MAY_RETURN 6.19 6.18.2 : check_helper_call
            HISTORY_AT_SAVED_STATE 6.2 : do_check
            FORCED_STATES 6.4 : is_state_visited
            LONG_HISTORY_SAVES_STATE 6.12 6.6.60 6.11.5..11 : is_state_visited
            LOOP_REPORT_SHOWS_STATES 6.7 6.6.15 : is_state_visited
            IDS_COMPARED_EVERYWHERE 6.3 : regsafe
            MEMORY_COMPARED_BY_RANGE 6.4 : regsafe
            LINKS_ARE_COMPARED 6.5 6.4.1..6 : check_scalar_ids
            IDS_COMPARED_ACROSS_FRAMES 6.2 : func_states_equal
            SPILLS_EQUAL_PLAIN_BYTES 6.9 : stacksafe
            SCALAR_IDS_MAY_BE_GAINED 7.0 6.12.91 6.18.33 : check_scalar_ids
            PACKET_END_MARKS_COMPARED 7.0 5.10.253 5.15.203 6.1.168 6.6.134 6.12.81 6.18.22 6.19.7..14 : regsafe
            LONE_LINKS_ARE_CUT 7.0 : clear_singular_ids
            WIDENING_IGNORES_LINKS 7.0 : scalars_exact_for_widen
            LOOPS_IGNORE_UNWRITTEN 7.0 : stacksafe
            PACKET_DISTANCES_COMPARED 7.3 7.2.9 : regsafe
            STUCK_LOOPS_COMPARE_FRAMES 7.3 : states_maybe_looping
            ITERATOR_IDENTITY_COMPARED later 6.12.120 : is_state_visited
            ITERATOR_PROTECTION_COMPARED 7.2 6.12.114 : stacksafe
            ITERATORS_MUST_BE_ON_STACK 6.13 6.12.1..10 : process_iter_arg
            ASYNC_GENERATION_OF_CHAIN later 6.1.194 6.12.120 : push_callback_call
            FULL_QUEUE_IS_TOO_BIG 6.19 6.12.111 : push_stack
            SPECULATION_BARRIERS 6.17 : error_recoverable_with_nospec
            BARRIERS_AFTER_CALLS 7.0 6.18.14 6.19.1..6 : do_check
            STACK_COMPARISONS_RECORDED 6.15 6.12.37 : check_cond_jmp_op
            LINKS_CUT_CLEANLY 7.1 6.12.105 : clear_scalar_id
            DOUBLING_CUTS_LINK 7.1 6.12.105 6.18.33 7.0.5..13 : adjust_reg_min_max_vals
            LINKS_ONLY_FOR_VARIABLES 6.5 6.4.1..6 : check_alu_op
            NARROW_COPIES_ARE_LINKED 6.4 : check_alu_op
            SHIFTED_LINKS 6.11 : adjust_reg_min_max_vals
            CONSTANTS_SHOWN_UNSHIFTED 6.12 6.11.6 : print_reg_state
            NARROW_SUMS_CUT_LINK 6.12 6.11.6 : adjust_reg_min_max_vals
            LINKS_RECORDED 6.12 6.6.144 : collect_linked_regs
            SIGN_MASKS_FORK 7.0 6.12.75 6.18.16 6.19.1..6 : maybe_fork_scalars
            FORKED_MASKS_ARE_APPLIED 7.0 6.12.80 6.18.21 6.19.7..14 : maybe_fork_scalars
            SELF_COMPARISONS_ARE_DECIDED 6.19 : is_scalar_branch_taken
            CONSTANT_DIVISORS 7.0 : scalar_min_max_udiv
            NARROWED_COPIES_ARE_SHOWN 7.0 : sync_linked_regs
            SHIFTED_LINKS_KEEP_THEIR_BASE 7.1 6.12.91 6.18.33 7.0.1..13 : check_scalar_ids
            FOLDED_OFFSETS 7.1 : check_reg_sane_offset_ptr
            WIDE_RANGES_DEDUCED_FIRST 7.1 : deduce_bounds_64_from_64
            EMPTY_BRANCHES_ARE_DEAD 7.1 : simulate_both_branches_taken
            MOVING_CLEARS_PACKET_END_MARK 7.1 : adjust_ptr_min_max_vals
            NULL_CHECKS_BY_REGISTER 7.1 : check_cond_jmp_op
            NULL_REGISTER_IS_PRECISE 7.3 7.2.7 : check_cond_jmp_op
            COPIES_COUNTED_BEFORE_DECIDING 7.3 7.2.7 : check_cond_jmp_op
            ARC_RANGES 7.2 : cnum64_cnum32_intersect
            SANITIZER_TELLS_OPERANDS_APART 7.2 : sanitize_err
            PACKET_OFFSETS_KEEP_THEIR_RANGE 7.3 : adjust_ptr_min_max_vals
            ARENA_ARITHMETIC_IS_EXCLUSIVE 7.3 : adjust_reg_min_max_vals
            SUM_INHERITS_POINTER 7.2 5.10.265 6.1.183 6.12.104 7.1.4..13 : adjust_reg_min_max_vals
            SPECULATION_KEEPS_LOW_RANGES 7.3 6.12.111 7.2.7 : adjust_ptr_min_max_vals
            ARENA_AS_ADDEND 7.1 6.12.91 6.18.33 7.0.5..13 : adjust_reg_min_max_vals
            UNTRUSTED_MEMORY 6.17 : btf_struct_walk
            TRUSTED_POINTERS 6.2 : check_ptr_to_btf_access
            RCU_LOCK_WITHOUT_TAGS 6.4 : check_kfunc_call
            WALKS_END_TRUST 6.4 : check_ptr_to_btf_access
            NULLABLE_FIELDS_HAVE_IDS 6.10 6.6.33 : mark_btf_ld_reg
            OBJECTS_AS_MEMORY 6.4 : check_helper_mem_access
            SLICES_AS_MEMORY 6.5 : check_reg_type
            NULLABLE_OBJECTS_ARE_MATCHED 6.4 : check_reg_type
            NULLABLE_TRUSTED_OBJECTS_ARE_MATCHED 6.9 : check_reg_type
            RCU_KPTRS 6.4 : rcu_safe_kptr
            BOUNDED_PERCPU_OBJECTS 6.8 : check_kfunc_call
            NO_RELEASE_AT_NODES 6.6 : check_func_arg_reg_off
            LOCAL_KPTRS_ARE_MATCHED 6.6 6.5.1..13 : check_reg_type
            SHARED_NODES_ARE_UNDER_RCU 6.6 6.5.5 : ref_set_non_owning
            SHARED_OBJECTS_CAN_BE_ACQUIRED 6.6 : check_kfunc_args
            LOCAL_KPTRS_UNDER_RCU 6.8 : rcu_protected_object
            KPTR_EXCHANGE_IN_OBJECTS 6.12 : process_kptr_func
            MORE_NON_NULL_POINTERS 6.5 : reg_not_null
            MEMORY_IS_NOT_NULL 6.4 : reg_type_not_null
            NULL_ON_EITHER_SIDE 6.4 : check_cond_jmp_op
            MAPS_ARE_NOT_NULL 6.16..6.17 6.6.103 6.12.43 6.16.0..3 : reg_not_null
            NON_NULL_NEEDS_SANE_OFFSET 7.3 6.12.114 7.2.7 : reg_not_null
            NON_NULL_NEEDS_ALL_BITS 7.3 6.12.111 7.2.7 : is_branch_taken
            NULLNESS_BY_EQUALITY 6.2 : check_cond_jmp_op
            MAIN_IS_NO_CALLBACK 7.3 6.1.189 6.12.111 7.2.7 : check_ld_imm
            STORES_TO_CONTEXT 6.4 : do_check
            PACKET_POINTERS_ARE_NOT_EXTENDED 6.11 : bpf_skb_is_valid_access
            MIXED_TRUST_LOADS 6.4 : save_aux_ptr_type
            ATOMICS_KEEP_POINTER_KIND 7.2 6.12.114 : check_atomic_rmw
            SPILLS_OF_ANY_NUMBER 6.9 : check_stack_write_fixed_off
            ZEROS_ARE_SPILLED 6.8 6.6.140 : check_stack_write_fixed_off
            NARROW_SPILLS_LEAVE_REST_UNWRITTEN 6.13 6.6.140 6.12.5 : mark_stack_slot_misc
            ZERO_FILLS_ARE_IMPRECISE 6.8 : mark_reg_stack_read
            INDIRECT_SPILLS_ARE_TRACED 6.8 6.6.140 : backtrack_insn
            STACK_READS_ARE_SHOWN 6.5 : check_stack_read_fixed_off
            NARROW_WRITES_OVER_NUMBERS 6.13 6.6.66 6.12.5 : check_stack_write_fixed_off
            DYNPTRS_ARE_PROTECTED 6.3 6.2.1..12 : destroy_if_dynptr_stack_slot
            CONSTANT_DYNPTRS 6.2 : process_dynptr_func
            VARIABLE_WRITES_KEEP_ZEROS 6.9 : check_stack_write_var_off
            VARIABLE_WRITES_OF_IMMEDIATES 6.3 : check_stack_write_var_off
            VARIABLE_WRITES_SCRUB_SLOTS 7.1 6.12.91 6.18.33 7.0.5..13 : check_stack_write_var_off
            PARTIAL_FILL_ALWAYS_CHECKED later 6.1.194 6.12.120 : check_stack_read_fixed_off
            FILLS_ARE_LINKED 7.0 : check_stack_read_fixed_off
            SIGNED_FILLS_CUT_LINK 7.2 : check_mem_access
            SPILLED_ZEROS_READ_AS_ZERO 7.3 : mark_reg_stack_read
            ALL_POINTERS_SPILL 7.3 : is_pointer_regtype
            BARRIER_LOOKS_AT_STORED_BYTES 7.2 5.10.261 5.15.212 6.1.178 6.6.145 6.12.97 7.1.4..13 : check_stack_write_fixed_off
            HELPERS_SEE_SPILLED_BYTES later 6.1.194 6.12.120 : check_stack_range_initialized
            HELPERS_READ_OR_WRITE_STACK 6.14 : check_stack_range_initialized
            CALLS_DECLARE_WRITES 6.12 6.1.125 6.6.59 6.11.6 : check_helper_mem_access
            VARIABLE_STACK_MESSAGE_HAS_OFFSET 6.8 : check_stack_access_within_bounds
            ZERO_SIZE_MESSAGE 6.8 6.6.59 : check_mem_size_reg
            HOOK_RESULT_STARTS_UNKNOWN 7.2 6.12.103 7.1.4..13 : check_mem_access
            NULL_ARGUMENTS_ARE_PRECISE 7.3 6.12.114 7.2.7 : check_func_arg
            NULLABLE_BUFFERS_NEED_CHECK 7.0 5.15.203 6.1.168 6.6.134 6.12.81 6.18.22 6.19.7..14 : check_mem_access
            CONTEXTS_AT_OFFSETS 7.1 : is_var_ctx_off_allowed
            BUFFER_START_COUNTS_POINTER 7.2 7.1.4..13 : __check_buffer_access
            FLOW_KEYS_COUNT_POINTER 7.2 : check_flow_keys_access
            ACQUIRE_CHECKS_POINTER_FIRST 7.2 : check_atomic_load
            ACQUIRE_NEEDS_SAFE_POINTER 7.2 : is_load_acq_unsafe
            KPTR_KINDS_MUST_MATCH 7.3 6.12.111 7.2.7 : map_kptr_match_type
            POINTER_FIELDS_BY_NAME 6.13 : check_map_access
            UNIFORM_LEAK_MESSAGES 6.13 : check_resource_leak
            LEAKS_NAME_MAIN 6.14 : do_check
            CALLS_UNDER_LOCK 6.9 : check_func_call
            TAIL_CALLS_LEAVE_NO_SECTION 6.13 6.11.5..11 6.12.1..10 : check_helper_call
            UNTRUSTED_OBJECTS_ARE_READ_ONLY 7.2 6.12.114 : check_ptr_to_btf_access
            REFUSED_WRITES_NAME_STRUCT 7.2 : check_ptr_to_btf_access
            WALKED_OBJECTS_ARE_READ_ONLY 7.3 : bpf_may_fault_on_deref
            LAPSED_ALLOCATIONS_ARE_READABLE 7.3 : check_ptr_to_btf_access
            UNTRUSTED_MEMORY_NEEDS_PERFMON 7.3 : check_mem_access
            UNTRUSTED_MEMORY_KEEPS_INSTRUCTION 7.3 : reg_type_mismatch_ok
            LOCKS_KNOW_THEIR_OWNER 6.2 : process_spin_lock
            HELPER_REFUSAL_NAMES_TYPE 6.10 : check_helper_call
            MEMORY_AS_MAP_KEY 6.2 : compatible_reg_types
            CONSTANT_ARRAY_KEYS 6.14 : get_constant_map_key
            BOUNDED_CPU_NUMBER 6.6 : do_refine_retval_range
            HELPERS_TAKE_TWO_REFERENCES 7.2 : update_ref_obj
            TWO_REFERENCES_ARE_INVALID 6.17 : check_func_arg
            ARGUMENTS_FROM_ZERO 6.13 6.12.8 : process_dynptr_func
            CALLBACKS_KEEP_MAP_INSTANCE 7.3 6.12.114 7.2.7 : map_set_for_each_callback_args
            TREE_CALLBACK_COVERS_CALLEES 7.3 6.12.114 7.2.7 : in_rbtree_lock_required_cb
            ASYNC_CALLBACKS_SLEEP_BY_KIND 6.19 6.18.2 : is_async_cb_sleepable
            RETURN_RANGES 6.8 : check_return_code
            LAZY_GLOBAL_FUNCTIONS 6.8 : do_check_subprogs
            STATIC_SIGNATURES_FAIL_SILENTLY 6.9 : btf_prepare_func_args
            ONLY_NULLABLE_MEMORY_HAS_ID 6.17 : do_check_common
            GLOBAL_DYNPTR_MAY_BE_PACKET later 6.12.120 : do_check_common
            DYNPTR_PARAMETERS_ARE_CHECKED 6.11 6.10.5 : process_dynptr_func
            KFUNC_ARGUMENT_KINDS 6.2 : check_kfunc_args
            KFUNCS_TAKE_MEMBERS 6.11 : check_kfunc_args
            ACQUIRING_KFUNCS_TAKE_MEMBERS 6.12 : process_kf_arg_ptr_to_btf_id
            CONTEXT_MESSAGE_NAMES_REGISTER 6.12 : check_kfunc_args
            RESULT_SIZE_FITS_32_BITS 7.2 6.1.191 6.12.114 : check_kfunc_args
            NUMBER_ITERATION_UNDER_LOCK 6.14 : kfunc_spin_allowed
            TREE_TRAVERSAL 6.16 : check_kfunc_args
            OWNING_NEEDS_REFERENCE 7.3 6.12.114 7.2.7 : check_kfunc_args
            RCU_PROTECTED_KFUNCS 6.18 : check_kfunc_call
            ITERATED_OBJECTS_ARE_TRUSTED 6.11 6.6.55 : check_kfunc_call
            WORKQUEUE_FIELD_CHECKED 6.19 6.18.2 : check_map_field_pointer
            NO_TIMERS_UNDER_PREEMPT_RT 6.17 5.15.194 6.1.155 6.6.109 6.12.50 6.16.10 : process_timer_func
            CALLS_SHOW_RESULT 6.4 : do_check
            DYNPTR_USE_IS_SHOWN 6.14 : mark_stack_slot_obj_read
            CALLBACKS_OF_VARIOUS_MAPS 6.10 : set_map_elem_callback_state
            LONG_JUMPS 6.6 6.1.72 : visit_insn
            BYTE_SWAPS_KEEP_BITS 7.0 6.18.17 6.19.7..14 : scalar_byte_swap
            SOLE_VALUE_IS_CONSTANT 7.0 6.18.17 6.19.7..14 : __update_reg64_bounds
            LINKS_SHIFT_BOTH_WAYS 7.0 6.18.33 : adjust_reg_min_max_vals
            ONLY_LIVE_COPIES_ARE_NARROWED 7.0 6.18.17 6.19.7..14 : collect_linked_regs
            STACK_GROWS_ON_ANY_ACCESS 6.7 6.1.191 6.6.14 : check_stack_access_within_bounds
            EARLY_RETURNS_ARE_EDGES 7.1 7.0.5..13 : visit_abnormal_return_insn
            TAIL_CALLS_ARE_EDGES 6.19 : visit_tailcall_insn
            CALLBACKS_ARE_LOOPS 7.0 6.19.1..6 : compute_scc
            LOOKUPS_HAVE_FINAL_TYPE 7.3 : mark_ptr_not_null_reg
            CALLBACK_VALUES_HAVE_IDS 7.3 : map_set_for_each_callback_args
            NO_PACKETS_TO_PACKET_CHANGERS 7.3 7.2.9 : btf_check_func_arg_match
            LAPSED_NODES_OUTLIVE_LOCK 7.3 7.2.7..12 : type_is_ptr_alloc_obj
            NO_OBJECTS_AT_FRAME_POINTER 7.3 7.2.7..12 : stack_slot_obj_get_spi
            KFUNC_PROTOTYPES_DECIDE_KINDS 7.3 : gen_kfunc_arg_proto
            MAP_MISMATCH_NAMES_FIELD 7.3 : process_map_ptr_arg
            ALLOCATION_SIZES_ARE_UNIFORM 7.3 : process_const_alloc_mem_size
            NULL_PARAMETERS_ARE_PRECISE 7.3 : mark_arg_precision
            ATOMIC_SECTIONS_PROTECT_RCU 7.3 : in_rcu_cs
            GLOBAL_FUNCTIONS_BY_CONTEXT 7.3 : do_check_subprogs
            NO_STRINGS_IN_PER_CPU_ARRAYS 7.3 : check_arg_const_str
            HELPERS_MAY_OVERWRITE_DYNPTRS 7.3 : check_stack_range_initialized
            INNER_MAPS_HAVE_IDS 7.3 : refine_map_lookup_value
            COMPLAINTS_COME_WITH_ADVICE 7.3 : bpf_diag_header
            LOCK_SAFETY_IS_DECLARED 7.3 : kfunc_spin_allowed
            KFUNCS_MAY_NEED_PERFMON 7.3 : is_kfunc_perfmon
            NESTED_RCU_SECTIONS 6.19 : check_kfunc_call
            GLOBAL_FUNCTION_NOTES_NEED_LEVEL 6.19 : check_func_call
            KFUNCS_DEMAND_TRUST 7.0 : check_kfunc_args
            NAMELESS_KFUNCS_ARE_MARKED 7.3 : bpf_disasm_kfunc_name
            KFUNC_IDS_ARE_POSITIVE 7.0 : fetch_kfunc_meta
            KFUNC_RESULTS_ARE_TRUSTED 7.0 : check_kfunc_call
            ARENA_CALLS_UNDER_LOCK 7.0 : kfunc_spin_allowed
            STREAM_CALLS_UNDER_LOCK 7.0 : kfunc_spin_allowed
            VOID_GLOBAL_FUNCTIONS 7.1 : subprog_returns_void
            THROWN_RESULTS_ARE_THE_PROGRAMS 7.1 : check_global_subprog_return_code
            GLOBAL_CALLS_MAY_THROW 7.1 : check_func_call
            SLEEP_MESSAGES_NAME_CONTEXT 7.1 : non_sleepable_context_description
            CALL_MESSAGES_NAME_NEW_FORMS 7.1 : check_kfunc_args
            KPTR_EXCHANGE_UNDER_LOCK 7.1 : do_check_insn
            KPTR_EXCHANGE_IN_NODES 7.1 : kptr_xchg_dest_types
            CLONED_DYNPTRS_MAY_BE_OVERWRITTEN 7.1 : destroy_if_dynptr_stack_slot
            HUGE_PARAMETERS_ARE_NAMED 7.2 7.1.4..13 : check_mem_reg
            INNER_ARRAYS_NEED_CHECK 7.2 7.1.4..13 : can_elide_value_nullness
            ARGUMENTS_NAMED_BY_REGISTER 7.2 : reg_arg_name
            REFERENCES_HAVE_PARENTS 7.2 : release_reference
            CONSTANT_DYNPTRS_MAY_CHANGE 7.2 : process_dynptr_func
            RELEASED_ARGUMENT_IS_FIRST 7.2 : bpf_fetch_kfunc_arg_meta
            REFCOUNTED_OBJECTS_AT_START 7.2 : check_kfunc_args
            NO_UNSAFE_DROPS_IN_TRACING 7.2 : check_kfunc_call
            UNLOCK_ENDS_RCU_PROTECTION 7.2 : process_spin_lock
            GET_RETVAL_IS_BOUNDED 7.2 : do_refine_retval_range
            SET_RETVAL_IS_CHECKED 7.2 : check_helper_call
            NONNULL_PARAMETERS_REFUSE_ZERO 7.2 : btf_check_func_arg_match
            OBJECTS_AS_BUFFERS_ARE_WRITTEN 7.2 : check_helper_mem_access
            ARENA_TYPE_TAGS 7.2 : btf_scan_type_tags
            NO_RESILIENT_LOCKS_IN_COMPARATOR 7.3 7.2.7 : check_kfunc_args
            LEAKS_NAME_THROW 7.0 6.12.114 6.18.21 6.19.7..14 : process_bpf_exit_full
            NARROWED_COPIES_KEEP_SHIFT 7.0 6.12.75 6.18.14 6.19.1..6 : sync_linked_regs
            UNTRUSTED_UNION_FIELDS 6.6 : btf_struct_walk
            WALK_SKIPS_MODIFIERS 6.6 : btf_struct_walk
            NO_ALLOCATED_FLEXIBLE_ARRAYS 7.2 6.12.114 : btf_struct_walk
            READS_BYPASS_WRITE_RULES 6.4 : check_ptr_to_btf_access
            FLEXIBLE_INTEGER_ARRAYS 6.4 6.1.189 : btf_struct_walk
            READ_ONLY_LSM_CONTEXT later 6.1.193 6.12.119 : lsm_verifier_ops
            WHOLE_POINTER_ARGUMENTS 6.13 6.6.67 6.12.6 : btf_ctx_access
            QUALIFIED_VOID_ARGUMENTS 6.16 : btf_ctx_access
            OPAQUE_POINTER_ARGUMENTS 7.1 : btf_ctx_access
            NULLABLE_ARGUMENTS 6.12 6.11.5..11 : btf_ctx_access
            TRACEPOINT_ARGUMENTS_MAY_BE_NULL 6.13 6.11.5..11 6.12.1..5 : mask_raw_tp_reg
            NULLABLE_TRACEPOINT_ARGUMENTS 6.13 6.12.6 : raw_tp_null_args
            DECLARED_SCHEDULER_ARGUMENTS 6.13 : bpf_scx_is_valid_access
            CONTEXT_PROJECTIONS 6.4 : btf_get_prog_ctx_type
            CONTEXTS_GO_BY_NAME 6.9 : btf_is_prog_ctx_type
            TAGGED_PARAMETERS 6.8 : btf_prepare_func_args
            PARAMETER_TAGS_ARE_CHECKED 6.9 : btf_prepare_func_args
            OBJECT_PARAMETERS 6.9 : btf_prepare_func_args
            UNTRUSTED_PARAMETERS 6.17 : btf_prepare_func_args
            LSM_RETURN_RANGES 6.11 : bpf_lsm_get_retval_range
            STRUCT_OPS_RETURN_OBJECTS 6.15 : check_return_code
            WHOLE_TCP_COUNTERS later 6.1.193 6.12.119 : bpf_tcp_sock_is_valid_access
            WHOLE_CONTEXT_POINTERS 6.16..6.17 5.10.249 5.15.199 6.1.162 6.12.67 6.16.0..3 : bpf_skb_is_valid_access
            ROTATING_LOG 6.4 : bpf_vlog_finalize
            ALLOCATED_OBJECTS 6.2 : btf_parse_struct_metas
            TREE_FIELDS 6.3 : btf_get_field_type
            REFCOUNT_FIELDS 6.4 : btf_get_field_type
            KPTR_TAGS_RENAMED 6.4 : btf_find_kptr
            LOCAL_KPTRS 6.4 : btf_parse_kptr
            PERCPU_KPTRS 6.7 : btf_find_kptr
            NESTED_SPECIAL_FIELDS 6.11 : btf_find_nested_struct
            ATTRIBUTE_TAGS 6.15 : btf_decl_tag_check_meta
            BTF_LAYOUT_SECTION 7.1 : btf_parse_layout_sec
            WIDE_BTF_INFO 7.2 : btf_check_meta
            TYPE_TAGS_ANYWHERE 7.2 : btf_type_tag_walk
            PRINTABLE_SECTION_NAMES 6.9 : btf_name_valid_section
            ENUM_MEMBERS_OF_OWN_SIZE later 6.1.194 6.12.121 : btf_enum_check_kflag_member
            WORKQUEUE_FIELDS 6.10 : btf_get_field_type
            UPTR_FIELDS 6.13 : btf_find_kptr
            RESILIENT_LOCK_FIELDS 6.15 : btf_get_field_type
            TASK_WORK_FIELDS 6.18 : btf_get_field_type
            UNIQUE_REFCOUNT 7.2 6.12.114 : btf_get_field_type
            UNIQUE_FIELDS_ACROSS_NESTING 7.2 6.12.110 : btf_find_nested_struct
            BOUNDED_OWNERSHIP_DEPTH 7.3 6.12.112 7.2.9 : btf_check_and_fixup_fields
            TOKENS 6.9 : map_create
            MAP_PRIVILEGE_AFTER_ATTRIBUTES 6.5 6.4.10 : map_create
            DEVICE_MAP_CHECKED_FIRST 6.11 : dev_map_alloc_check
            UNPRIVILEGED_FREEZE 6.5 : map_freeze
            LOCKS_IN_INNER_MAPS 6.2 : bpf_map_meta_alloc
            HASH_KEY_CHECKED_LAST 7.0 6.12.112 : htab_map_check_btf
            UNTYPED_HASH_KEYS_REFUSED_AGAIN 7.3 6.12.112 7.2.7 : htab_map_check_btf
            INNER_PER_CPU_ARRAYS_OF_ONE_SIZE 7.1 : percpu_array_map_ops
            SMALL_TRIE_NODES 6.13 : lpm_trie_node
            BOUNDED_SOCKMAP 7.3 6.1.189 6.12.112 7.2.9 : sock_map_alloc
            BOUNDED_QUEUES 7.3 6.1.193 6.12.117 : queue_stack_map_alloc_check
            OVERWRITING_RING_BUFFERS 6.19 : ringbuf_map_alloc
            RESIZABLE_HASH_MAPS 7.2 : rhtab_map_ops
            UPDATES_CHOOSE_CPUS 7.0 : bpf_map_check_op_flags
            ACCESS_FLAGS_CHECKED_LAST 7.2 : map_create_alloc
            PER_CPU_DATA 7.3 : percpu_array_map_direct_value_addr
            ANY_DIRECT_OFFSET 7.0 : resolve_pseudo_ldimm64
            ARENA_END_IS_OUTSIDE 7.1 : arena_map_direct_value_addr
            BOUNDED_BLOOM_VALUES 6.9 6.1.91 6.6.31 6.8.10 : bloom_map_alloc_check
            BOUNDED_STACK_TRACES 6.9 5.10.214 5.15.153 6.1.83 6.6.23 6.7.11 : stack_map_alloc
            DEVICE_BOUND_FLAG 6.3 : bpf_prog_load
            REGISTER_INVARIANTS_FLAG 6.8 : bpf_prog_load
            NETFILTER_PROGRAMS 6.4 : bpf_prog_load_check_attach
            LIRC_WITHOUT_NET_ADMIN 6.4 : is_net_admin_prog_type
            UNIX_SOCKET_HOOKS 6.7 : bpf_prog_load_check_attach
            TAIL_CALLS_SHARE_ATTACH_TYPE 6.18 6.1.156 6.6.112 6.12.53 6.17.1..8 : __bpf_prog_map_compatible
            TAIL_CALLS_SHARE_PROTOTYPE 6.11 5.15.192 6.1.135 6.6.57 : bpf_prog_map_compatible
            TAIL_CALLS_COMPARE_STORAGE 6.16..6.17 5.15.192 6.1.151 6.6.105 6.12.46 6.16.0..3 : __bpf_prog_map_compatible
            TAIL_CALLERS_SHARE_STORAGE 7.2 5.15.212 6.1.178 6.6.145 6.12.97 7.1.4..13 : __bpf_prog_map_compatible
            MAIN_FUNCTION_COUNTS_AS_TAIL_CALLER 6.11 6.6.51 6.10.10 : check_subprogs
            NO_EXTENSIONS_IN_PROGRAM_ARRAYS 6.13 6.1.191 6.12.5 : prog_fd_array_get_ptr
            EXTENSIONS_OWN_AS_THEIR_TARGET later 6.1.195 6.12.122 : __bpf_prog_map_compatible
            SLEEPABLE_BY_ATTACH_TYPE 6.3 : can_be_sleepable
            CGROUP_LSM_NEVER_SLEEPS 7.2 6.1.191 6.12.114 7.1.4..13 : can_be_sleepable
            REGISTERED_STRUCT_OPS 6.9 : __register_bpf_struct_ops
            TRUSTED_ITERATOR_ARGUMENTS 6.7 : task_reg_info
            TRUSTED_MAP_ITERATOR 6.6 : bpf_map_reg_info
            TRUSTED_SOCKET_ITERATORS 6.5 : tcp_reg_info
            TRACEPOINT_TEMPLATES 6.12 6.11.5..11 : bpf_check_attach_target
            TRACING_OF_TRACING 6.8 : bpf_check_attach_target
            UNION_ARGUMENTS 6.18 : __get_type_size
            NO_WIDE_RESULTS 7.2 6.12.114 : bpf_check_attach_target
            FUNCTION_SESSIONS 7.0 : bpf_check_attach_target
            ATTACH_MESSAGES_NAME_SESSIONS 7.1 : bpf_check_attach_target
            SYSTEM_CALLS_WITHOUT_INJECTION 7.1 : check_attach_sleepable
            SLEEPABLE_TRACEPOINTS 7.2 7.1.4..13 : can_be_sleepable
            TRACING_OF_MANY_FUNCTIONS 7.2 : bpf_prog_load_check_attach
            TRACED_KFUNCS_SHOW_ALL_ARGUMENTS 7.2 : btf_attach_func_proto
            DENIALS_NAME_THE_FUNCTION 6.17 : check_attach_btf_id
            EXTENSIONS_KEEP_PACKETS 6.13 6.6.90 6.12.25 : bpf_check_attach_target
            EXTENSIONS_KEEP_AWAKE 6.15 : bpf_check_attach_target
            EXTENSIONS_TYPED_FROM_START 7.3 : bpf_prog_load
            NO_EXTENSION_OF_WRITABLE_TRACEPOINTS later 6.1.194 6.12.119 : bpf_check_attach_target
            NO_EXTENSION_OF_TYPED_CONTEXTS later 6.1.195 6.12.122 : bpf_check_attach_target
            SCRATCHED_STATES 5.16..5.17 : print_insn_state
            SHORT_STATES 5.18 : print_verifier_state
            PRECISION_FOLLOWS_LOOPS 6.7 5.10.239 5.15.189 6.1.72 6.5.13 6.6.3 : get_prev_insn_idx
            HISTORY_ONLY_AT_JUMP_POINTS 6.2 6.1.72 : is_jmp_point
            PRODUCT_BITS_BY_DIGIT 5.12..5.14 : tnum_mul
            LOW_BITS_FROM_WIDE_RANGE 6.3 6.1.28 : __reg_bound_offset
            KFUNCS 5.12..5.14 : check_kfunc_call
            CALLBACKS 5.12..5.14 : check_ld_imm
            WIDE_LOADS_ARE_ONE_NODE 6.7 6.1.72 6.5.13 6.6.3 : check_cfg
            FETCHING_ATOMICS 5.12..5.14 : check_atomic
            DESCRIPTOR_ARRAYS 5.12..5.14 : resolve_pseudo_ldimm64
            MODULE_TYPES 5.11..5.14 : check_pseudo_btf_id
            ANYONE_COMPARES_PACKETS 6.6 6.1.53 : check_cond_jmp_op
            FLOW_KEYS_AT_CONSTANT_OFFSETS 6.7 5.15.148 6.1.75 6.6.14 : adjust_ptr_min_max_vals
            COMPOSED_POINTER_TYPES 5.16..5.17 5.15.37 : check_reg_type
            READ_ONLY_MEMORY 5.16..5.17 5.15.37 : check_helper_mem_access
            RINGBUF_RECORDS_ARE_TYPED 5.16..5.17 5.15.157 : check_reg_type
            ARGUMENT_OFFSETS_ARE_CHECKED 5.16..5.17 5.15.157 : check_func_arg
            RELEASED_ARGUMENTS_ARE_MARKED 5.19 : check_func_arg
            PERCPU_IS_A_QUALIFIER 5.18 : check_ptr_to_btf_access
            LEAKS_CHECKED_IN_MAIN_ONLY 6.0 5.15.75 : check_reference_leak
            HELPERS_OVERWRITE_SPILLED_OBJECTS 6.2 6.0.1..19 6.1.2 : check_stack_range_initialized
            ALLOCATION_SIZES_ARE_PRECISE 6.0 5.15.209 : check_func_arg
            TASK_STACK_RESULT_IS_BOUNDED 5.12..5.14 : do_refine_retval_range
            GLOBAL_FUNCTIONS_TAKE_MEMORY 5.12..5.14 : btf_prepare_func_args
            INTEGER_POINTER_ARGUMENTS 5.16..5.17 : btf_ctx_access
            STRUCT_ARGUMENTS 6.1 : btf_distill_func_proto
            TWELVE_ARGUMENTS 5.18 : btf_distill_func_proto
            SLEEPABLE_UPROBES 6.0 : check_attach_btf_id
            CGROUP_LSM 6.0 : bpf_check_attach_target
            UNTRACEABLE_FUNCTIONS 5.12..5.14 : btf_id_deny
            RUN_TIME_ALLOCATION_ANYWHERE 6.1 : check_map_prog_compatibility
            WRITABLE_TRACEPOINTS_ARE_TRACING 6.0 : is_tracing_prog_type
            LOCK_RULES_BY_PROGRAM_TYPE 5.11 : check_map_prog_compatibility
            MORE_SLEEPABLE_MAPS 5.12..5.14 : check_map_prog_compatibility
            XDP_FRAGMENTS 5.18 : bpf_prog_load
            SYSCALL_PROGRAMS 5.12..5.14 : bpf_prog_load_check_attach
            BLOOM_FILTERS 5.16..5.17 : map_create
            LARGE_HASH_KEYS 5.11 : htab_map_alloc_check
            LARGE_ARRAY_VALUES 6.0 : array_map_alloc_check
            LARGE_CGROUP_STORAGE 5.15 : cgroup_storage_map_alloc
            TIMER_FIELDS 5.15 : map_check_btf
            MORE_BTF_KINDS 5.12..5.14 : btf_check_meta
            SIGNED_ENUMS 6.0 : btf_enum_check_meta
            SECTIONS_WITHOUT_VARIABLES 5.12..5.14 : btf_datasec_check_meta
            EXTENSIONS_HAVE_TYPE_OF_TARGET 6.2 5.15.192 6.0.1..19 6.1.4 : bpf_prog_map_compatible
            MAPS_CHARGED_TO_CGROUP 5.11 : map_create
            PER_CPU_VALUES_ARE_LIMITED 6.12 5.10.227 5.15.168 6.1.113 6.6.57 6.11.4 : htab_map_alloc_check
            DECLARATIONS_ARE_NO_RESULTS 6.0 : btf_func_proto_check
            DECLARATIONS_ARE_NO_PARAMETERS 6.2 5.10.163 5.15.86 6.0.1..19 6.1.2 : btf_func_proto_check
            DOTS_IN_NAMES 6.4 5.10.186 5.15.119 6.1.36 : __btf_name_char_ok
            BTF_TAGS 5.16..5.17 : btf_decl_tag_check_meta
            FUNCTIONS_ARE_RESOLVED 5.18 : btf_func_resolve
            TYPE_TAGS_COME_FIRST 5.19 : btf_check_type_tags
            KPTR_FIELDS 5.19 : btf_parse_kptrs
            CONTEXTS_BEHIND_TYPEDEFS 6.3 5.10.173 5.15.99 6.1.16 6.2.1..12 : btf_get_prog_ctx_type
            MODULE_KFUNCS 5.16..5.17 : find_kfunc_desc_btf
            KFUNCS_TAKE_MEMORY 5.16..5.17 5.15.157 : btf_check_func_arg_match
            KFUNCS_TAKE_SIZED_MEMORY 5.18 : is_kfunc_arg_mem_size
            PARAMETER_OFFSETS_ARE_CHECKED 5.18 : btf_check_func_arg_match
            NEGATIVE_OFFSETS_ARE_NAMED 5.18 : __check_ptr_off_reg
            BUFFERS_MUST_BE_WRITABLE 5.18 : check_mem_reg
            CONTEXTS_AS_MEMORY 6.1 : check_helper_mem_access
            MAIN_TAKES_NO_MEMORY 6.1 : btf_check_subprog_call
            CALLBACK_FAULTS_KEEP_ERRNO 5.16..5.17 : check_helper_call
            CALLBACK_RESULT_IS_PRECISE 6.7 5.15.148 6.1.75 6.6.14 : prepare_func_exit
            TIMER_RESULT_MESSAGE_SHOWS_ZERO 6.6 5.15.136 6.1.59 : check_return_code
            ASYNC_STACKS_ARE_CHECKED 6.5 6.1.42 6.4.7 : check_max_stack_depth
            CALLED_ASYNC_CALLBACKS_COUNT 6.5 5.15.121 6.1.40 6.4.5 : check_max_stack_depth
            ALLOCATION_MESSAGE_ASKS_FOR_CONSTANT 5.12..5.14 : check_func_arg
            RECORD_OFFSET_CHECKED_FIRST never : check_func_arg
            RELEASE_HIDES_POINTERS 6.0 5.10.155 5.15.79 : release_reference
            TAIL_CALL_INDEX_IS_COMPARED 5.19 5.10.140 5.15.64 : record_func_key
            SLEEPABLE_LOCAL_STORAGE 5.16..5.17 : check_map_prog_compatibility
            UNWRITTEN_STACK_IS_READABLE 6.3 5.10.222 5.15.163 6.1.100 : check_stack_read_fixed_off
            STACK_END_IS_EXCLUSIVE 6.7 5.10.209 5.15.148 6.1.75 6.6.14 : check_stack_access_within_bounds
            NARROW_SPILLS 5.16..5.17 5.10.168 5.15.93 : check_stack_write_fixed_off
            NARROW_SPILLS_CUT_LINK 6.4 5.10.186 5.15.119 6.1.36 6.3.10 : check_stack_write_fixed_off
            NARROW_SPILLS_ARE_GUARDED 6.7 5.10.209 5.15.148 6.1.75 6.6.14 : check_stack_write_fixed_off
            IMMEDIATES_ARE_SPILLED 6.3 5.10.186 5.15.119 6.1.36 : check_stack_write_fixed_off
            SPILLED_IMMEDIATES_KEEP_SIGN 6.7 5.10.202 5.15.140 6.1.64 6.5.13 6.6.3 : check_stack_write_fixed_off
            COPIES_KEEP_OWN_LIVENESS 6.2 5.10.168 5.15.93 6.1.11 : copy_register_state
            COMPARISONS_ARE_TRACED 6.3 5.10.179 5.15.109 6.1.26 : backtrack_insn
            BYTE_SWAPS_HAVE_NO_SOURCE 6.7 5.10.202 5.15.140 6.1.64 6.5.13 6.6.3 : backtrack_insn
            PRECISE_SUMS_MARK_OPERAND 6.2 5.10.163 5.15.86 6.0.1..19 6.1.2 : adjust_reg_min_max_vals
            PROPAGATION_IN_ALL_FRAMES 6.2 5.10.163 5.15.86 6.0.1..19 6.1.2 : propagate_precision
            PROPAGATION_OF_WHAT_IS_READ 6.3 5.10.180 5.15.111 6.1.28 : propagate_precision
            PRECISION_ONLY_IN_CHECKPOINTS 6.2 5.10.191 5.15.127 6.1.42 : mark_all_scalars_imprecise
            INLINED_LOOPS 6.0 : update_loop_inline_state
            FORMATS_CHECK_AFTER_POINTER 6.16 5.15.190 6.1.147 6.6.100 6.12.40 : bpf_bprintf_prepare
            FORMATS_BEYOND_ASCII 7.1 6.1.175 6.6.141 6.12.91 6.18.33 7.0.1..13 : bpf_bprintf_prepare
            """;

    private static final String FEATURES = """
            CGROUP_LOCAL_STORAGE 6.2 : bpf_base_func_proto
            CGROUP_IDS_EVERYWHERE 6.4 : bpf_base_func_proto
            PIDS_EVERYWHERE 6.10 : bpf_base_func_proto
            CGROUP_PROGRAMS_TEST_MEMBERSHIP 6.12 : cgroup_current_func_proto
            PERF_COUNTERS_EVERYWHERE 6.15 : bpf_base_func_proto
            TASK_HELPERS_EVERYWHERE 6.16 : bpf_base_func_proto
            TRACING_USES_BASE_HELPERS 6.16..6.17 6.12.122 6.16.0..3 : bpf_tracing_func_proto
            PER_CPU_HELPERS_NEED_PERFMON later 6.1.195 6.12.122 : bpf_base_func_proto
            SYSCALL_HELPERS_NEED_PERFMON later 6.1.195 6.12.121 : syscall_prog_func_proto
            SLEEPING_HELPERS_ARE_MARKED 6.2 6.1.189 : check_helper_call
            UPROBE_MULTI_HELPERS 6.6 : kprobe_prog_func_proto
            RAW_TRACEPOINT_COOKIES 6.10 : raw_tp_prog_func_proto
            RAW_TRACEPOINT_ARGUMENT_HELPERS 7.0 : tracing_prog_func_proto
            TC_NETNS_COOKIE 6.13 : tc_cls_act_func_proto
            SOCKET_FILTER_NETNS_COOKIE 6.15 : sk_filter_func_proto
            NO_SOCKET_OPTIONS_IN_UNIX_NAME_HOOKS 7.2 6.12.110 : sock_addr_func_proto
            NO_PULL_IN_SEG6LOCAL 7.3 6.1.189 6.12.112 7.2.9 : lwt_seg6local_func_proto
            SOCKET_CREATION_OPTIONS 6.19 : sock_filter_func_proto
            TAIL_CALLS_MOVE_PACKETS 6.13 6.6.90 6.12.9 : bpf_helper_changes_pkt_data
            KPTRS_IN_LOCAL_STORAGE 6.4 : check_map_func_compatibility
            SOCKMAP_DELETES_ARE_RESTRICTED 6.10 5.10.219 5.15.161 6.1.93 6.6.33 : may_update_sockmap
            NO_SOCKMAP_CHANGES_FROM_PACKETS 7.3 : may_update_sockmap
            NULLABLE_OWNER_ARGUMENTS 6.4 : bpf_task_storage_get_proto
            EMPTY_SYNCOOKIE_HEADERS 6.3 : bpf_tcp_raw_gen_syncookie_ipv4_proto
            STRNCMP_ONLY_READS 6.4 : bpf_strncmp_proto
            EMPTY_SOCKET_TUPLES 6.11 : bpf_sk_lookup_tcp_proto
            INTEGER_RESULTS_ARE_MEMORY 6.11 6.1.120 6.6.54 : bpf_strtol_proto
            MTU_LENGTH_IS_READ 6.12 6.6.59 6.11.6 : bpf_skb_check_mtu_proto
            SYSCTL_NAME_IS_WRITTEN 6.16 6.12.120 : bpf_sysctl_get_name_proto
            HEADER_OPTION_IS_WRITTEN 6.14 6.1.129 6.6.76 6.12.13 6.13.2 : bpf_sock_ops_load_hdr_opt_proto
            D_PATH_IS_WRITTEN 6.19 6.12.120 6.18.3 : bpf_d_path_proto
            XDP_STORE_ONLY_READS 7.0 6.1.165 6.6.128 6.12.75 6.18.14 6.19.1..6 : bpf_xdp_store_bytes_proto
            HELPERS_DECLARE_ACCESS 7.0 6.12.120 6.18.14 6.19.1..6 : bpf_snprintf_proto
            STACK_HELPERS_SLEEP 7.3 6.12.111 7.2.7 : bpf_get_stack_sleepable_proto
            SYSCALL_HELPERS_SLEEP 7.3 6.12.114 7.2.7 : bpf_sys_bpf_proto
            TYPE_SEARCH_SLEEPS 7.3 6.1.189 6.12.111 7.2.7 : bpf_btf_find_by_name_kind_proto
            LOOP_COUNT_IS_SCALAR 7.3 6.12.111 7.2.7 : bpf_loop_proto
            GENERIC_KFUNCS 6.2 : kfunc_init
            XDP_GENERIC_KFUNCS 6.8 : kfunc_init
            SYSCALL_GENERIC_KFUNCS 6.10 : kfunc_init
            CGROUP_KFUNCS 6.12 : bpf_prog_type_to_kfunc_hook
            TRACEPOINT_KFUNCS 6.12 : bpf_prog_type_to_kfunc_hook
            RAW_TRACEPOINT_KFUNCS 7.0 : bpf_prog_type_to_kfunc_hook
            ARENA_KFUNCS_NEVER_SLEEP 7.0 : arena_kfuncs
            SOCK_OPS_KFUNCS 6.15 : bpf_prog_type_to_kfunc_hook
            TRACING_PACKET_DYNPTRS 6.12 : bpf_kfunc_init
            KEY_KFUNCS_ARE_GENERIC 6.18 : generic_btf_ids
            RCU_KFUNC_ARGUMENTS 6.4 : generic_btf_ids
            RCU_REFCOUNT_ACQUIRE 6.7 : generic_btf_ids
            DYNPTR_QUERIES 6.5 : common_btf_ids
            SIGNALS_TO_OTHER_TASKS 6.13 6.12.119 : generic_btf_ids
            CPU_SELECTION_ANYWHERE 6.16 : scx_kfunc_ids_idle
            SCHEDULER_KFUNCS_BY_CALLBACK 7.1 : scx_kfunc_context_filter
            SCHEDULER_ID_KFUNCS_ARE_CONFINED 7.3 : scx_kfunc_context_filter
            BANDWIDTH_CALLBACK_SLEEPS 7.3 : bpf_scx_check_member
            NESTED_SCHEDULERS 7.1 : bpf_scx_check_member
            SCHEDULER_IDS_FORBID_SLICE_WRITES 7.3 : bpf_scx_cid_btf_struct_access
            HID_SYSCALL_KFUNCS_SLEEP 7.3 : hid_bpf_syscall_kfunc_ids
            CONGESTION_KFUNCS_WITHOUT_FTRACE 6.10 : tcp_cubic_check_kfunc_ids
            TEST_KFUNCS_IN_MODULE 6.5 : test_sk_check_kfunc_ids
            MODIFY_RETURN_SETS 6.2 : btf_kfunc_is_modify_return
            SOCK_OPS_TIMESTAMPS 6.2 : sock_ops_is_valid_access
            KPROBE_CONTEXT_WRITES 6.18 : kprobe_prog_is_valid_access
            KPROBE_SESSION_RESULTS 6.13 6.11.5..11 6.12.1..10 : check_return_code
            UPROBE_SESSIONS 6.13 : bpf_kprobe_multi_filter
            WRITABLE_APP_LIMITED 6.4 : bpf_tcp_ca_btf_struct_access
            WRITABLE_CWND_STAMP 6.10 : bpf_tcp_ca_btf_struct_access
            PATH_HOOKS_SLEEP 6.8 : sleepable_lsm_hooks
            POST_OPEN_HOOK_SLEEPS 6.11 : sleepable_lsm_hooks
            REMOVEXATTR_HOOKS_SLEEP 6.15 : sleepable_lsm_hooks
            BLOCK_DEVICE_HOOKS 7.1 : sleepable_lsm_hooks
            KEY_FREE_HOOK_NEVER_SLEEPS 6.12 : sleepable_lsm_hooks
            PROG_FREE_HOOK_NEVER_SLEEPS 7.2 6.12.110 : sleepable_lsm_hooks
            TASK_TO_INODE_HOOK_NEVER_SLEEPS 7.1 5.15.209 6.1.175 6.6.141 6.12.91 6.18.33 7.0.5..13 : sleepable_lsm_hooks
            CONNECTION_HOOK_NEVER_SLEEPS 7.1 6.1.194 6.12.91 6.18.33 7.0.5..13 : sleepable_lsm_hooks
            DISABLED_LSM_HOOKS 6.12 6.1.178 6.6.145 : bpf_lsm_disabled_hooks
            XFRM_DECODE_HOOK_DISABLED 7.2 6.1.178 6.6.145 6.12.97 7.1.4..13 : bpf_lsm_disabled_hooks
            FILE_ALLOC_HOOK_DISABLED 6.19 : bpf_lsm_disabled_hooks
            MORE_NULLABLE_TRACEPOINTS 6.15 : raw_tp_null_args
            NULLABLE_WAITED_PID 7.3 6.12.111 7.2.7 : raw_tp_null_args
            SIGNAL_INFO_IS_SCALAR 7.3 6.12.114 7.2.7 : raw_tp_null_args
            UNTRUSTED_NEW_NEIGHBOUR later 6.12.122 : raw_tp_null_args
            NETMEM_ERROR_INJECTION 6.14 : page_pool_alloc_netmems
            PAGE_POOL_ERROR_INJECTION 6.10 : page_pool_alloc_pages
            FENTRY_TEST_ERROR_INJECTION 5.18 : bpf_fentry_test1
            RCU_LOCK_IS_NOT_TRACED 6.4 : btf_id_deny
            PREEMPT_COUNT_IS_NOT_TRACED 6.3 5.15.113 6.1.30 : btf_id_deny
            NO_EXIT_FROM_NORETURN 6.15 6.6.89 6.12.26 : noreturn_deny
            HELPERS_TO_TASK_PT_REGS 5.11..5.15 : bpf_tracing_func_proto
            HELPERS_TO_IMA_FILE_HASH 5.16..5.18 : bpf_base_func_proto
            HELPERS_TO_DYNPTR_DATA 5.19 : bpf_base_func_proto
            RAW_SYNCOOKIE_HELPERS 6.0 : xdp_func_proto
            HELPERS_TO_USER_RINGBUF 6.1 : bpf_base_func_proto
            TRAMPOLINE_COOKIES 5.19 : tracing_prog_func_proto
            RETVAL_IN_SOCKET_HOOKS 6.1 : cgroup_common_func_proto
            KFUNC_SETS 5.18 : btf_kfunc_id_set_contains
            TRACING_KFUNCS 6.1 : bpf_prog_type_to_kfunc_hook
            SYS_BPF_NEEDS_PERFMON 6.0 5.15.66 : syscall_prog_func_proto
            NUMBER_PARSING_EVERYWHERE 6.1 : bpf_base_func_proto
            TRACING_FALLS_BACK_TO_BASE 5.15 : bpf_tracing_func_proto
            TRACING_ANCESTOR_CGROUP_ID 5.12..5.14 : bpf_tracing_func_proto
            TRACING_SOCKET_STORAGE 5.11 : tracing_prog_func_proto
            TRACING_SOCKET_COOKIES 5.12..5.14 : tracing_prog_func_proto
            LSM_SPIN_LOCKS 5.11 : bpf_lsm_func_proto
            CGROUP_PROGRAMS_SEE_TASK 6.1 : cgroup_current_func_proto
            MORE_NETNS_COOKIES 5.15 : sock_ops_func_proto
            MORE_SOCKET_OPTION_CALLERS 5.11..5.15 : sock_addr_func_proto
            UNIX_ITERATOR_SOCKET_OPTIONS 5.18 : bpf_iter_unix_get_func_proto
            REUSEPORT_MIGRATION 5.12..5.14 : sk_reuseport_is_valid_access
            D_PATH_IN_ITERATORS_AND_HOOKS 5.11..5.14 : bpf_d_path_allowed
            MOST_HOOKS_SLEEP 5.11 : sleepable_lsm_hooks
            READ_FILE_HOOK_SLEEPS 5.18 : sleepable_lsm_hooks
            BIND_RESULTS_HAVE_FLAGS 5.12..5.14 : check_return_code
            WRITABLE_PACING 6.0 : bpf_tcp_ca_btf_struct_access
            WRITABLE_CONNTRACK_MARK 6.1 : tc_cls_act_btf_struct_access
            SKB_TIMESTAMP_FIELDS 5.16..5.18 : bpf_skb_is_valid_access
            LOOKUP_INGRESS_IFINDEX 5.16..5.17 : sk_lookup_is_valid_access
            ADDRESS_PADDING_IS_REFUSED 6.18 5.10.246 5.15.195 6.1.156 6.6.112 6.12.53 6.17.1..8 : sock_addr_is_valid_access
            ALIGNED_DISSECTOR_AND_NETFILTER_CONTEXTS 6.17 5.10.241 5.15.190 6.1.148 6.6.102 6.12.42 6.16.0..3 : flow_dissector_is_valid_access
            """;

    private static final Map<String, Dates> BY_NAME = new HashMap<>();

    static {
        for (String row : BEHAVIOURS.concat(FEATURES).strip().split("\n", -1)) {
            int space = row.indexOf(' ');
            if (BY_NAME.put(row.substring(0, space), Dates.parse(row.substring(space + 1))) != null) {
                throw new IllegalStateException("dated twice: " + row);
            }
        }
    }

    private FactDates() {}

    public static Dates of(Fact fact) {
        return Objects.requireNonNull(BY_NAME.get(fact.name()), fact.name());
    }

    static int size() {
        return BY_NAME.size();
    }
}
