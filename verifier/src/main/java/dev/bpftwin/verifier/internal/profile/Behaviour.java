package dev.bpftwin.verifier.internal.profile;

/** The facts that rules ask for: what some kernels do and others do not. */
public enum Behaviour implements Fact {
    RANGES_CROSS_WIDTHS("The 64-bit and 32-bit ranges of a value refine each other."),
    SIGNED_LOW_RANGE_TIGHTENS_WIDE("A sign-extended 32-bit number whose lower half is not negative is not negative."),
    RANGES_SPLIT_AT_SIGN(
            "A 64-bit signed range that crosses zero is narrowed by the unsigned one, and ranges are deduced in three rounds."),
    LOW_RANGES_SPLIT_AT_SIGN("A 32-bit signed range that crosses zero is narrowed by the unsigned one."),
    RANGE_INVARIANTS("Contradictory ranges are reported, and then forgotten."),
    SUMS_WRAP_TOGETHER("An unsigned range survives an addition or subtraction in which both of its ends wrap."),
    SIGNED_PRODUCTS("A multiplication keeps signed ranges, and unsigned ones unless they overflow."),
    PRODUCT_BITS_BY_UNION("A multiplication keeps more known bits."),
    VARIABLE_OPERANDS(
            "OR, XOR and multiplication keep ranges when the source is not a constant; a 32-bit division forgets the upper half."),
    NEGATION_KEEPS_RANGES("A negation keeps the ranges of its operand."),
    NEGATED_POINTERS_ARE_NUMBERS(
            "Where a negation keeps ranges, that of a pointer gives an unknown number, and not a broken pointer."),
    SHIFT_KEEPS_NEGATIVE_RANGE("A left shift by 32 keeps a negative signed range."),
    RANGE_COMPARISONS("A comparison of two variables decides branches and narrows both."),
    EQUALITY_BY_RANGE("A number is known to differ from a constant outside its unsigned range."),
    EQUALITY_BY_SIGNED_RANGE("A number cannot equal a constant outside its signed range."),
    IMMEDIATES_STAY_FIXED(
            "What one branch of a comparison concludes about its immediate does not reach the other branch."),
    EQUALITY_BY_KNOWN_BITS("Values whose known bits differ are known to be unequal."),
    BIT_TEST_FORGETS_RANGES("The branch on which a bit test fails derives the ranges anew from the known bits."),
    CPU_V4("Sign-extending loads and moves, signed division and the unconditional byte swap exist."),
    NEGATIVE_ALU_OFFSETS_ARE_RESERVED(
            "Where signed division exists, arithmetic with a negative offset field is refused all the same."),
    SIGN_EXTENSION_SETS_UPPER_RANGE("The unsigned range of a sign-extended negative number has its upper half set."),
    NARROW_SIGN_EXTENSION_SETS_BITS(
            "A 32-bit sign extension works the known bits out anew, and does not keep those of its source."),
    MAY_GOTO("The may_goto instruction exists."),
    EMPTY_MAY_GOTO("A may_goto may have the offset 0."),
    TIMED_MAY_GOTO("A may_goto is bounded by time, and takes 16 bytes of stack instead of 8."),
    ARENAS("Arenas and address-space casts exist."),
    ARENA_ATOMICS("An arena allows atomic operations."),
    ACQUIRE_RELEASE("The load-acquire and store-release instructions exist."),
    INDIRECT_JUMPS("The gotox instruction exists, and a load from an instruction array gives a pointer for it."),
    INDIRECT_JUMPS_READ_REGISTER("The register of a gotox counts as live before it."),
    JUMP_TABLE_OVERRUN_IS_DENIED("The address of an entry that a jump table does not have is refused with EACCES."),
    JUMP_TABLE_LOADS_ADD_OFFSET("A load's own offset counts towards the entry of a jump table that it reads."),
    INDIRECT_JUMPS_END_FUNCTIONS("A gotox may be the last instruction of a function."),
    STACK_ARGUMENTS(
            "Static functions and kfuncs take up to seven more arguments, which are stored and loaded through r11."),
    SIXTEEN_FRAMES("A chain of calls may have 16 frames and not 8, and a comparison narrows five copies and not six."),
    LOG_HIDES_ALL_ADDRESSES(
            "Without CAP_PERFMON the log hides the addresses of kernel symbols too, not only those of maps."),
    DETAILED_STATES(
            "The log prints all ranges of a value, map names and spilled registers in full, and omits zero offsets."),
    EQUAL_BOUNDS_SHOWN_ONCE("The log joins the bounds that have one value, as in smin=smin32=0."),
    DECIDED_JUMPS_SHOW_STATE(
            "The log shows what a jump read even if it can go only one way, and also after a whole frame was shown."),
    STACKED_QUALIFIERS("The log names all qualifiers of a pointer, and calls ring-buffer memory so."),
    ALL_REFERENCES_ARE_SHOWN("The log shows the reference of any kind of pointer."),
    STACK_OBJECTS_ARE_NAMED("The log shows a dynptr or an iterator by its kind, and not as the letters of its bytes."),
    SOURCE_POSITIONS(
            "A source line in the log ends with its file and line number, and is not repeated for another column."),
    EXCEPTIONS("bpf_throw and exception callbacks exist, and function info is read before the functions are laid out."),
    ATTACH_AFTER_CONTROL_FLOW("The attach target is checked after the control flow, not before the maps."),
    LOOPS_OF_ANY_EDGE("With CAP_BPF a back edge may be a fall-through or a call."),
    CALLEE_EFFECTS("A call to a global function that may move packet data ends all packet pointers."),
    DYNPTR_WRITE_IS_CALLEE_EFFECT("A global function that calls bpf_dynptr_write counts as moving packet data."),
    CALLEE_SLEEPS("A global function may be called with preemption or interrupts off, unless it may sleep."),
    CALLBACKS_REPEAT("A callback is checked as if called any number of times, not once."),
    CALLBACK_ROUNDS_COMPARED("A state is not pruned by one that has fewer rounds of a callback left."),
    ITERATORS_CONVERGE_EXACTLY(
            "The loop of an iterator converges only on states that match in all numbers, which are widened between rounds."),
    LOOPS_CONVERGE_WITHIN_RANGES(
            "A loop converges on a state within the ranges of an earlier one, and is infinite only on an identical one."),
    MAY_GOTO_CAN_BE_STUCK("A loop that always takes the jump of a may_goto is infinite."),
    LOOP_STATES_KEEP_DEAD_VALUES("A state in a loop keeps what was not read yet, until the loop has converged."),
    LOOP_ENTRY_ENDS_WITH_PATH("A waiting branch is not taken to be in the loop that the path before it closed."),
    INNER_LOOPS_KEEP_OUTER_ENTRY(
            "The head of an inner loop stays a member of the outer loop when the inner one closes."),
    LIVE_REGISTERS("Registers that no path reads again are found before the walk, and need not match."),
    BIT_TESTS_ARE_EDGES("A register that is read only where a bit test jumps to counts as live."),
    PEAK_OF_STATES_IN_MEMORY(
            "A dropped state is freed once no path hangs on it, and the peak is the most that were in memory."),
    LOOPS_ARE_COMPONENTS(
            "Loops are the strongly connected components of the flow graph, and marks go round their back edges."),
    SPECULATION_MAY_END_IN_LOOP("A mispredicted path may end in a loop that has no saved state."),
    DATA_FLOW_LIVENESS("Which stack slots are live comes from data-flow analysis, not from chains of parent states."),
    FIELDS_CHECKED_FIRST("Registers and reserved fields are checked before the walk, and so in dead code too."),
    CONSTANT_BRANCHES_ARE_CUT("A jump that compares two constants becomes a plain jump before the walk."),
    RECURSION_CHECKED_FIRST("Functions are ordered by their calls before the walk, which refuses any recursion."),
    STATIC_STACK_LIVENESS(
            "Which halves of stack slots are live is found before the walk, and a path loses the others at each prune point."),
    HALF_DEAD_POINTERS_STAY("A spilled pointer of which only the upper half is live stays a pointer."),
    HALF_DEAD_ZEROS_STAY("A spilled zero of which only the upper half is live stays a spill."),
    ZERO_EXTENSIONS_ARE_SHOWN("The table of live registers marks each 32-bit write whose upper half is read later."),
    GLOBAL_FUNCTIONS_RESTART_FRAME_COUNT(
            "The limit on the frames of a chain of calls starts anew at each global function."),
    TAIL_CALLS_TAINT_ONLY_CALLERS(
            "A tail call counts against the functions that lead to it, and not against those called after it."),
    NO_TAIL_CALLS_IN_CALLBACKS("A callback may not make a tail call."),
    NO_TAIL_CALLS_BELOW_CALLBACKS("No function that a callback calls may make a tail call."),
    ASYNC_CALLBACKS_MAY_HOLD_TAIL_CALLS(
            "A tail call in the dead code of an asynchronous callback is not taken for a bug of the verifier."),
    STATISTICS_SHOW_DEEPEST_STACK(
            "The statistics give the deepest stack, and the instructions processed for each global function."),
    STATISTICS_COUNT_BY_FRAMES("An instruction counts for the functions that have a frame at the time."),
    STATISTICS_FOR_EACH_FUNCTION("The statistics have a line for each function."),
    KFUNCS_RESOLVED_LAST("Kfuncs are looked up after the functions, their BTF and all instructions have been checked."),
    CUT_WIDE_LOAD_CHECKED_FIRST(
            "A program that ends in the first half of a 16-byte load is refused before all else, with no statistics."),
    FAST_CALLS("Spills around a call that the kernel inlines are removed, and their stack with them."),
    PER_CPU_MOVES("The log shows the kernel's own move of a per-CPU address as such."),
    FAST_CALLS_CHECK_ALL_ACCESS("The spills of a fast call stay if a helper is given their slots."),
    FAST_CALLS_END_AT_JUMP_TARGETS("The spills of a fast call stay if a jump lands among them."),
    FUNCTION_SYMBOLS("A 16-byte load may take the address of a kernel function."),
    SYMBOLS_NEED_PERFMON("Reading a kernel variable needs CAP_PERFMON as soon as its address is loaded."),
    OBJECT_ACCESS_CHECKS_CALLER("The caller's capabilities and licence are checked at each access to a kernel object."),
    MAP_LIMIT_MESSAGE("The log says when a program uses too many maps."),
    SLEEPABLE_LOCKS("Sleepable programs may use maps with a spin lock."),
    SLEEPABLE_MESSAGE_NAMES_STORAGE(
            "The complaint about a sleepable program's map names local storage among those allowed."),
    SLEEPABLE_TAIL_CALLS("Sleepable programs may use a program array, which only sleepable ones may then share."),
    TIMERS_IN_TRACING("Probes and tracepoints may use maps with timers and workqueues."),
    SLEEPABLE_TRIES("Sleepable programs may use LPM tries."),
    RESILIENT_LOCKS_IN_TRACING("Probes and tracepoints may use maps with resilient locks."),
    SLEEPABLE_QUEUES("Sleepable programs may use queues and stacks."),
    STACK_ROUNDS_TO_16("A frame's size is rounded up to 16 bytes instead of 32, and an empty one costs nothing."),
    PRIVATE_STACKS(
            "Tracing programs keep large frames on a private stack, outside the limit of 512 bytes for a call chain."),
    CALLBACK_DEPTH_FIRST("The stack depth of asynchronous callbacks is checked before that of the main program."),
    DIRECT_CALL_MESSAGE_UNENDED("The complaint about calling the exception callback lacks its line break."),
    PACKET_LOADS_MAY_RETURN("A legacy packet load in a subprogram is also checked as returning from it."),
    PACKET_LOAD_RETURNS_ARE_TRACED("Precision is traced back into a function that a failed packet load has left."),
    NO_PACKET_LOADS_IN_CALLBACKS("A callback may not use a legacy packet load."),
    SIGNED_ARENA_LOADS("A load from an arena may extend the sign."),
    FIRST_UNIFORM_BUG_REPORTS(
            "The verifier reports some of its own inconsistencies, such as those of precision, as `verifier bug`."),
    JIT_JUMPS_SETTLE(
            "The JIT always settles on a size for each jump, where a loop of about 128 bytes could defeat it."),
    JIT_MULTIPLIES_IN_PLACE(
            "The JIT multiplies and divides without saving registers that it need not, so its code is shorter."),
    UNIFORM_BUG_REPORTS("The verifier reports its own inconsistencies as \"verifier bug\", with EFAULT."),
    BUG_REPORTS_OMIT_CONDITION("A `verifier bug` line no longer ends in `(1)`."),
    CALLBACKS_SHARE_REFERENCES(
            "A callback may release what its caller holds, and leave it what it takes. Locks are listed among the references."),
    REFERENCES_OF_STATE("The whole call chain has one list of references, which stays in the order taken."),
    PRECISION_ACROSS_FRAMES(
            "Precision is traced back through calls and through the stack of any frame, for many registers at once."),
    FRAME_POINTER_IS_NOT_TRACED("Precision is not traced into the frame pointer when a number is computed from it."),
    FETCH_IS_TRACED("Precision is traced back through the value that an atomic instruction fetches."),
    EXIT_KEEPS_ARGUMENT_PRECISION(
            "Tracing precision back into a callback keeps the marks on the arguments of its caller."),
    TAIL_CALLS_MAY_RETURN(
            "A tail call in a subprogram is also checked as returning from it; in the main program it leaves packet pointers valid."),
    HISTORY_AT_SAVED_STATE("The way into an instruction is recorded even when a state is saved there."),
    FORCED_STATES("A state that must be saved is saved within loops too."),
    LONG_HISTORY_SAVES_STATE("A state is saved after more than 40 recorded steps."),
    LOOP_REPORT_SHOWS_STATES("The report of an infinite loop shows the two states."),
    IDS_COMPARED_EVERYWHERE(
            "States are compared by type first, and the ids of all pointers and references must correspond."),
    MEMORY_COMPARED_BY_RANGE(
            "A pointer to memory or a buffer matches a saved one whose range of offsets holds its own."),
    LINKS_ARE_COMPARED(
            "The links of precise numbers must correspond when states are compared, and linked numbers are precise together."),
    IDS_COMPARED_ACROSS_FRAMES("Ids must correspond across all frames, not just within each."),
    SPILLS_EQUAL_PLAIN_BYTES("When states are compared, a slot of plain bytes counts as a spilled unknown number."),
    SCALAR_IDS_MAY_BE_GAINED("A state whose number has no link covers one whose number has."),
    PACKET_END_MARKS_COMPARED("A pointer known to be past the packet's end covers only another such pointer."),
    LONE_LINKS_ARE_CUT("When a state is saved, a number that has no copy left loses its id."),
    WIDENING_IGNORES_LINKS("A loop keeps what is known of a number that has changed in nothing but its id."),
    LOOPS_IGNORE_UNWRITTEN("A loop converges whatever has since been put where its earlier round had written nothing."),
    PACKET_DISTANCES_COMPARED("Packet pointers that share an id match only those with the same lowest offset."),
    STUCK_LOOPS_COMPARE_FRAMES("A loop has made progress if a stack pointer has moved to another frame."),
    ITERATOR_IDENTITY_COMPARED("A loop converges only on the same iterator, not on one that was made anew."),
    ITERATOR_PROTECTION_COMPARED("Two states are equal only if their iterators have the same RCU protection."),
    ITERATORS_MUST_BE_ON_STACK("An iterator argument is refused unless it points to the stack."),
    ASYNC_GENERATION_OF_CHAIN(
            "A subprogram of an asynchronous callback counts as part of that callback when loops are detected."),
    FULL_QUEUE_IS_TOO_BIG("Too many pending branches give E2BIG."),
    SPECULATION_BARRIERS("A fault on a mispredicted path gets a barrier instead of a rejection."),
    BARRIERS_AFTER_CALLS("A mispredicted path may end at a call whose write to the stack gets a barrier."),
    STACK_COMPARISONS_RECORDED(
            "A comparison with a stack pointer is recorded, so that precision is not traced into the pointer."),
    LINKS_CUT_CLEANLY("A number that loses its link loses its distance to the other copies too."),
    DOUBLING_CUTS_LINK("Adding a number to itself cuts its link."),
    LINKS_ONLY_FOR_VARIABLES("A copy or spill links two numbers only if they are not constant."),
    NARROW_COPIES_ARE_LINKED("A 32-bit copy that loses nothing links two numbers."),
    SHIFTED_LINKS("Copies stay linked when a constant is added to one."),
    CONSTANTS_SHOWN_UNSHIFTED("The log shows a constant without adding the offset that its register has."),
    NARROW_SUMS_CUT_LINK("A 32-bit addition does not shift a link as if it had 64 bits."),
    LINKS_RECORDED("A comparison narrows at most six linked copies, and precision spreads among them."),
    SIGN_MASKS_FORK("AND and OR of a value that is 0 or -1 with a constant are checked for each value apart."),
    FORKED_MASKS_ARE_APPLIED(
            "Where AND or OR is checked apart for 0, that path runs the instruction, and does not skip it."),
    SELF_COMPARISONS_ARE_DECIDED(
            "A number that is compared with its own register gives a known answer, and is not narrowed."),
    CONSTANT_DIVISORS("Division and modulo by a constant keep a range."),
    NARROWED_COPIES_ARE_SHOWN("The log shows the linked copies that a comparison narrowed."),
    SHIFTED_LINKS_KEEP_THEIR_BASE("When states are compared, a shifted copy must stay linked to the same numbers."),
    FOLDED_OFFSETS("A pointer has one offset, with known bits and ranges, and no fixed part beside it."),
    WIDE_RANGES_DEDUCED_FIRST("Ranges learn from each other in two rounds, each of which starts with the 64-bit ones."),
    EMPTY_BRANCHES_ARE_DEAD("A branch is not walked if narrowing leaves an operand without a value."),
    MOVING_CLEARS_PACKET_END_MARK(
            "A packet pointer that was found at or past the end loses that mark when it is moved."),
    NULL_CHECKS_BY_REGISTER("A comparison with a register that holds 0 is a null check."),
    NULL_REGISTER_IS_PRECISE("The 0 in a register that a null check compares with is precise."),
    COPIES_COUNTED_BEFORE_DECIDING(
            "The copies past the limit lose their link at any comparison, even one whose answer is known."),
    ARC_RANGES("A range is one arc of the number circle, and not a signed and an unsigned interval."),
    SANITIZER_TELLS_OPERANDS_APART(
            "A refusal of a number plus a pointer, without privilege, names the right register."),
    PACKET_OFFSETS_KEEP_THEIR_RANGE(
            "The known bits of a moved packet pointer do not narrow its range, if it keeps what was proved of the packet."),
    ARENA_ARITHMETIC_IS_EXCLUSIVE(
            "A 64-bit arithmetic instruction may not see an arena pointer on one path and none on another."),
    SUM_INHERITS_POINTER("A number plus a pointer keeps the pointer's reference and frame."),
    SPECULATION_KEEPS_LOW_RANGES("The mispredicted path of a pointer addition keeps the pointer's 32-bit ranges."),
    ARENA_AS_ADDEND("A number may be combined with an arena pointer, and gives one."),
    UNTRUSTED_MEMORY(
            "A field that points to anything but a struct is read as untrusted memory, which may be read at any offset."),
    TRUSTED_POINTERS("Pointers to kernel objects are trusted, untrusted or under RCU."),
    RCU_LOCK_WITHOUT_TAGS("bpf_rcu_read_lock() works in a kernel whose BTF has no rcu tags."),
    WALKS_END_TRUST(
            "A pointer that is read from a trusted object is untrusted, unless RCU or a list of safe fields vouches for it."),
    NULLABLE_FIELDS_HAVE_IDS("A null check of a pointer that was read from a kernel object decides its copies alone."),
    OBJECTS_AS_MEMORY("A helper may read a trusted kernel object as memory."),
    SLICES_AS_MEMORY("A slice of a dynptr may be passed to a helper as memory."),
    NULLABLE_OBJECTS_ARE_MATCHED("The struct of an object that may be null is checked when a helper takes it."),
    NULLABLE_TRUSTED_OBJECTS_ARE_MATCHED("A helper that takes an object or null takes a trusted one that may be null."),
    RCU_KPTRS("A kptr that is loaded under RCU is protected by it, if its struct is freed that way."),
    BOUNDED_PERCPU_OBJECTS("A per-CPU object has at most 512 bytes."),
    NO_RELEASE_AT_NODES("An allocated object cannot be released through a pointer to its node or root."),
    LOCAL_KPTRS_ARE_MATCHED("An allocated object that is exchanged into a kptr must have its type."),
    SHARED_NODES_ARE_UNDER_RCU("A non-owning pointer to an object with a reference count is protected by RCU."),
    SHARED_OBJECTS_CAN_BE_ACQUIRED("bpf_refcount_acquire() is no longer disabled."),
    LOCAL_KPTRS_UNDER_RCU("A kptr to a struct of the program's own is protected by RCU too."),
    KPTR_EXCHANGE_IN_OBJECTS("An allocated object may hold a kptr, and bpf_kptr_xchg takes it."),
    MORE_NON_NULL_POINTERS("A trusted object is known not to be null."),
    MEMORY_IS_NOT_NULL("A pointer to plain memory is known not to be null."),
    NULL_ON_EITHER_SIDE(
            "A comparison with a constant, as of zero with a pointer that is not null, is decided when the constant comes first too."),
    MAPS_ARE_NOT_NULL("A pointer to a map is known not to be null."),
    NON_NULL_NEEDS_SANE_OFFSET(
            "A pointer is known not to be null only if its offset is bounded; buffers and XDP sockets count too."),
    NON_NULL_NEEDS_ALL_BITS("A 32-bit comparison of a pointer with zero is never decided."),
    NULLNESS_BY_EQUALITY("A pointer that equals one that cannot be null is not null."),
    MAIN_IS_NO_CALLBACK("The main program cannot be its own callback."),
    STORES_TO_CONTEXT("An immediate may be stored to the context."),
    PACKET_POINTERS_ARE_NOT_EXTENDED("A packet pointer may not be loaded from the context with sign extension."),
    MIXED_TRUST_LOADS("One load may go through objects of different trust on different paths."),
    ATOMICS_KEEP_POINTER_KIND("One atomic instruction may not go through different kinds of pointer."),
    SPILLS_OF_ANY_NUMBER(
            "Any number, an unknown one and an immediate zero included, is tracked when it is spilled, stays linked to its register, and may be filled in part."),
    ZEROS_ARE_SPILLED(
            "A register that holds zero is spilled like any number, and a narrow spill keeps the zeros beside it."),
    NARROW_SPILLS_LEAVE_REST_UNWRITTEN(
            "Without CAP_PERFMON too, a narrow spill that keeps the zeros beside it leaves the unwritten bytes unwritten."),
    ZERO_FILLS_ARE_IMPRECISE("A zero that is read from plain bytes of the stack is not precise from the start."),
    INDIRECT_SPILLS_ARE_TRACED(
            "Precision is traced through a spill by any pointer to the stack, so the spill does not mark its number precise."),
    STACK_READS_ARE_SHOWN("The log shows a stack slot after a load from it."),
    NARROW_WRITES_OVER_NUMBERS("Without CAP_PERFMON, part of a spilled number may be overwritten."),
    DYNPTRS_ARE_PROTECTED("A write destroys the dynptr that it touches, and its slices."),
    CONSTANT_DYNPTRS("Helpers that do not change a dynptr take a constant one, which is what a callback is given."),
    VARIABLE_WRITES_KEEP_ZEROS("Writing zero at a variable offset keeps spilled zeros."),
    VARIABLE_WRITES_OF_IMMEDIATES("An immediate zero that is written at a variable offset counts as a zero."),
    VARIABLE_WRITES_SCRUB_SLOTS("A write at a variable offset turns the whole of a spilled slot into plain data."),
    PARTIAL_FILL_ALWAYS_CHECKED("An atomic instruction on part of a spilled slot checks the bytes that it reads."),
    FILLS_ARE_LINKED("A number that is loaded from the stack is linked to the slot, even if the spill had no id."),
    SIGNED_FILLS_CUT_LINK("A load that may extend a sign cuts the link to the spilled number."),
    SPILLED_ZEROS_READ_AS_ZERO("A load over spilled zeros and plain zeros, even at a variable offset, gives 0."),
    ALL_POINTERS_SPILL(
            "Pointers to dynptrs, tracepoint buffers and instructions are restored from the stack like any other."),
    BARRIER_LOOKS_AT_STORED_BYTES("Whether a store needs a barrier depends on the bytes that it overwrites."),
    HELPERS_SEE_SPILLED_BYTES("A helper may not read the unwritten rest of a partly spilled slot."),
    HELPERS_READ_OR_WRITE_STACK(
            "Stack that a helper only reads keeps its contents, and the log no longer calls such access indirect."),
    CALLS_DECLARE_WRITES(
            "Memory that a call writes must be writable even if its size varies, or the call reads it too."),
    VARIABLE_STACK_MESSAGE_HAS_OFFSET("The complaint about a variable stack offset names the fixed part too."),
    ZERO_SIZE_MESSAGE("A size that may be zero is refused as such, not by the memory that it sizes."),
    HOOK_RESULT_STARTS_UNKNOWN("Loading the result of an earlier LSM hook does not depend on what the register held."),
    NULL_ARGUMENTS_ARE_PRECISE("A zero that stands for a null pointer or for no flags is marked precise."),
    NULLABLE_BUFFERS_NEED_CHECK("A buffer that may be null cannot be accessed."),
    CONTEXTS_AT_OFFSETS(
            "A context that is not rewritten may be read through a moved pointer, and a syscall program's at a variable offset. Only the latter is memory to a call."),
    BUFFER_START_COUNTS_POINTER(
            "The pointer's own offset counts when an access is held against the start of a buffer."),
    FLOW_KEYS_COUNT_POINTER(
            "The pointer's own offset counts when an access is held against the size of the flow keys."),
    ACQUIRE_CHECKS_POINTER_FIRST(
            "A load-acquire is refused by the pointer that it reads through, before the access and even if it overwrites that."),
    ACQUIRE_NEEDS_SAFE_POINTER("A load-acquire may not read through a pointer that can fault."),
    KPTR_KINDS_MUST_MATCH("Only a per-CPU object may be stored in a per-CPU kptr, and nowhere else."),
    POINTER_FIELDS_BY_NAME("Complaints about a kptr field name its kind, and uptr fields exist."),
    UNIFORM_LEAK_MESSAGES("Exits, tail calls and legacy packet loads complain alike of what is still held."),
    LEAKS_NAME_MAIN("A complaint about what is held at an exit says that it is that of the main program."),
    CALLS_UNDER_LOCK("A static subprogram may be called while a lock is held."),
    TAIL_CALLS_LEAVE_NO_SECTION("A tail call is refused in an RCU section, or with preemption off."),
    UNTRUSTED_OBJECTS_ARE_READ_ONLY("An untrusted object cannot be written, even one that the program allocated."),
    REFUSED_WRITES_NAME_STRUCT(
            "When a program's type refuses a write to a kernel struct, a line names the register, the struct and the offset."),
    WALKED_OBJECTS_ARE_READ_ONLY(
            "No program may write through a pointer to a kernel struct that is neither trusted nor under RCU."),
    LAPSED_ALLOCATIONS_ARE_READABLE(
            "An allocated object may still be read after the RCU section that kept it has ended."),
    UNTRUSTED_MEMORY_NEEDS_PERFMON("Reading untrusted memory takes CAP_PERFMON."),
    UNTRUSTED_MEMORY_KEEPS_INSTRUCTION(
            "A load from untrusted memory may not read the stack, a map or a packet on another path."),
    LOCKS_KNOW_THEIR_OWNER("A held lock is known by its map or allocation, and faults in special fields give EINVAL."),
    HELPER_REFUSAL_NAMES_TYPE("A helper that the program type lacks is not called unknown."),
    MEMORY_AS_MAP_KEY("Any memory may be a map's key or value."),
    CONSTANT_ARRAY_KEYS("A lookup in an array with a constant key within bounds is not null."),
    BOUNDED_CPU_NUMBER("The result of bpf_get_smp_processor_id is known to be below the number of CPUs."),
    HELPERS_TAKE_TWO_REFERENCES("A helper may be given two referenced pointers."),
    TWO_REFERENCES_ARE_INVALID(
            "Passing two referenced pointers to a helper is an error of the program, not of the verifier."),
    ARGUMENTS_FROM_ZERO("Complaints about dynptr and iterator arguments count from 0."),
    CALLBACKS_KEEP_MAP_INSTANCE("A callback's key and value remember which inner map they are of."),
    TREE_CALLBACK_COVERS_CALLEES("What a tree's comparator may not do, the functions that it calls may not do either."),
    ASYNC_CALLBACKS_SLEEP_BY_KIND("A timer callback of a sleepable program may not sleep."),
    RETURN_RANGES("Return values are checked against a range, not against known bits, and are marked precise."),
    LAZY_GLOBAL_FUNCTIONS(
            "Global functions are checked after the main program, only if they are called, and are named in the log."),
    STATIC_SIGNATURES_FAIL_SILENTLY("The log does not say why the type of a static function cannot be used."),
    ONLY_NULLABLE_MEMORY_HAS_ID("A memory argument of a global function has an id only if it may be null."),
    GLOBAL_DYNPTR_MAY_BE_PACKET("The dynptr argument of a global function is taken to be of a packet."),
    DYNPTR_PARAMETERS_ARE_CHECKED(
            "What a global function is given for a dynptr must be on the stack or a constant dynptr, as for a kfunc."),
    KFUNC_ARGUMENT_KINDS("Kfunc arguments have their own rules, apart from those of subprograms."),
    KFUNCS_TAKE_MEMBERS("A kfunc that demands a trusted object takes a member of one, at its offset."),
    ACQUIRING_KFUNCS_TAKE_MEMBERS(
            "A kfunc that acquires a reference takes a struct for one that it holds, as other kfuncs do."),
    CONTEXT_MESSAGE_NAMES_REGISTER(
            "The complaint about what a kfunc is given for the context names the type of the register."),
    RESULT_SIZE_FITS_32_BITS("The size that a kfunc is given for its result must fit in 32 bits."),
    NUMBER_ITERATION_UNDER_LOCK("A numeric iterator may be used while a lock is held."),
    TREE_TRAVERSAL("A tree's node may be passed by an owning or a non-owning reference."),
    OWNING_NEEDS_REFERENCE("bpf_refcount_acquire is known to succeed only on a pointer that holds a reference."),
    RCU_PROTECTED_KFUNCS("A kfunc that needs RCU is refused outside it, and its result is under RCU."),
    ITERATED_OBJECTS_ARE_TRUSTED("The object that an iterator gives is trusted, or under RCU."),
    WORKQUEUE_FIELD_CHECKED("A workqueue argument is checked as a timer is."),
    NO_TIMERS_UNDER_PREEMPT_RT("A real-time kernel refuses timers."),
    CALLS_SHOW_RESULT("The log shows r0 after every call, also of a kfunc."),
    DYNPTR_USE_IS_SHOWN("The log shows a dynptr after each call that uses it."),
    CALLBACKS_OF_VARIOUS_MAPS("One call of bpf_for_each_map_elem may be given different maps on different paths."),
    LONG_JUMPS("An unconditional jump may have a 32-bit offset."),
    BYTE_SWAPS_KEEP_BITS("A byte swap or a conversion of byte order keeps the known bits."),
    SOLE_VALUE_IS_CONSTANT("A number is constant if only one value in its unsigned range has its known bits."),
    LINKS_SHIFT_BOTH_WAYS("Copies stay linked through a subtraction, a negative constant and 32-bit arithmetic."),
    ONLY_LIVE_COPIES_ARE_NARROWED("A comparison leaves alone the linked copies in dead registers."),
    STACK_GROWS_ON_ANY_ACCESS(
            "A frame grows in whole slots at any access, so that CAP_PERFMON may read stack that nothing wrote."),
    EARLY_RETURNS_ARE_EDGES("Liveness analysis knows that a legacy packet load may leave its function."),
    TAIL_CALLS_ARE_EDGES("Liveness analysis knows that a tail call may leave its function."),
    CALLBACKS_ARE_LOOPS("A call that runs a callback is a loop of its own in the flow graph."),
    LOOKUPS_HAVE_FINAL_TYPE("A lookup of an inner map or a socket has that type before its null check too."),
    CALLBACK_VALUES_HAVE_IDS("The map value that a callback is given has an id, which tells its lock from others."),
    NO_PACKETS_TO_PACKET_CHANGERS("A global function that may move the packet takes no pointer into it."),
    LAPSED_NODES_OUTLIVE_LOCK(
            "A shared node that has lost RCU's protection no longer counts as one that its list or tree owns."),
    NO_OBJECTS_AT_FRAME_POINTER(
            "The frame pointer itself does not pass for an iterator or saved flags in the first slot."),
    KFUNC_PROTOTYPES_DECIDE_KINDS(
            "The kind of each parameter of a kfunc is read from its prototype alone, before the walk."),
    MAP_MISMATCH_NAMES_FIELD("A timer or work item of another map is named by the fields of its own map."),
    ALLOCATION_SIZES_ARE_UNIFORM(
            "Helpers and kfuncs check the size of the memory that they return alike: a constant of 32 bits, or 0."),
    NULL_PARAMETERS_ARE_PRECISE("A 0 that is passed to a global function for a pointer is marked precise."),
    ATOMIC_SECTIONS_PROTECT_RCU(
            "RCU protects wherever a program cannot sleep, also with preemption or interrupts off, and until it can again."),
    GLOBAL_FUNCTIONS_BY_CONTEXT(
            "A global function is checked as sleepable, as not, or as both, by where it is called."),
    NO_STRINGS_IN_PER_CPU_ARRAYS("A string in a per-CPU array is refused by name."),
    HELPERS_MAY_OVERWRITE_DYNPTRS("A helper that fills the stack may overwrite a dynptr, as a store may."),
    INNER_MAPS_HAVE_IDS("Each lookup of an inner map has an id of its own, which states compare as they do other ids."),
    COMPLAINTS_COME_WITH_ADVICE("Many complaints are followed by a heading and paragraphs of advice."),
    LOCK_SAFETY_IS_DECLARED("Whether a kfunc may be called under a lock is one of the flags with which it is offered."),
    KFUNCS_MAY_NEED_PERFMON("The kfuncs that read the kernel's memory at any address need CAP_PERFMON."),
    NESTED_RCU_SECTIONS("RCU sections may nest, and end with the outermost unlock."),
    GLOBAL_FUNCTION_NOTES_NEED_LEVEL(
            "A log of statistics alone does not say which global functions are called and validated."),
    KFUNCS_DEMAND_TRUST(
            "Every kfunc wants its objects trusted, and refuses a null pointer unless the parameter says otherwise."),
    NAMELESS_KFUNCS_ARE_MARKED("The log shows a call of what is no function as one of <error>."),
    KFUNC_IDS_ARE_POSITIVE("Each look-up of a kfunc first complains of an id that is not positive."),
    KFUNC_RESULTS_ARE_TRUSTED("An object that a kfunc returns is trusted, unless RCU protects it."),
    ARENA_CALLS_UNDER_LOCK("An arena's pages may be allocated, reserved and freed under a lock."),
    STREAM_CALLS_UNDER_LOCK("A program may print to its streams under a lock."),
    VOID_GLOBAL_FUNCTIONS("A global function or an extension may return nothing."),
    THROWN_RESULTS_ARE_THE_PROGRAMS(
            "What a global function throws, or an exception callback returns, is checked as the program's own result."),
    GLOBAL_CALLS_MAY_THROW("Nothing may be held across a call of a global function that may throw."),
    SLEEP_MESSAGES_NAME_CONTEXT(
            "A helper or global function that must not sleep here is refused with its name and the reason."),
    CALL_MESSAGES_NAME_NEW_FORMS("Messages name bpf_obj_drop without its suffix."),
    KPTR_EXCHANGE_UNDER_LOCK("bpf_kptr_xchg may be called under a lock."),
    KPTR_EXCHANGE_IN_NODES("bpf_kptr_xchg takes a kptr in an object that a list or tree owns."),
    CLONED_DYNPTRS_MAY_BE_OVERWRITTEN("A referenced dynptr may be overwritten while a clone of it is left."),
    HUGE_PARAMETERS_ARE_NAMED("Memory of 2 GiB or more for a global function is refused as too large."),
    INNER_ARRAYS_NEED_CHECK("A lookup with a constant key may fail in an array that was made with BPF_F_INNER_MAP."),
    ARGUMENTS_NAMED_BY_REGISTER("Messages name an argument by its register, and not by its number."),
    REFERENCES_HAVE_PARENTS(
            "A pointer keeps its id, which is also that of its reference. Dynptrs and slices end with the parent that they were made from."),
    CONSTANT_DYNPTRS_MAY_CHANGE(
            "A dynptr that a function was handed may be passed to any call but one that releases or initialises it."),
    RELEASED_ARGUMENT_IS_FIRST(
            "A releasing kfunc gives back its first argument, and checks it for a reference before its type."),
    REFCOUNTED_OBJECTS_AT_START("bpf_refcount_acquire takes no pointer into the middle of an object."),
    NO_UNSAFE_DROPS_IN_TRACING(
            "A program that may run in an NMI cannot drop an object with a referenced kptr, a list, a tree or a node."),
    UNLOCK_ENDS_RCU_PROTECTION("In a sleepable program, what only a lock kept alive is untrusted after the unlock."),
    GET_RETVAL_IS_BOUNDED("bpf_get_retval returns what the hook may return."),
    SET_RETVAL_IS_CHECKED("bpf_set_retval takes only a number that the hook may return."),
    NONNULL_PARAMETERS_REFUSE_ZERO("A parameter that is tagged nonnull does not take the number 0."),
    OBJECTS_AS_BUFFERS_ARE_WRITTEN("A kernel object that is passed for writable memory must be writable."),
    ARENA_TYPE_TAGS("A function's parameters and result may be pointers with the type tag arena."),
    NO_RESILIENT_LOCKS_IN_COMPARATOR("A tree's comparator may not take or release a resilient lock."),
    LEAKS_NAME_THROW("A lock or section that is open at bpf_throw is refused in any frame, and blamed on it."),
    NARROWED_COPIES_KEEP_SHIFT("A linked copy that a comparison narrows stays marked as shifted, or as not."),
    UNTRUSTED_UNION_FIELDS("A pointer that is read from a union is untrusted, and a read may span the members of one."),
    WALK_SKIPS_MODIFIERS(
            "An access may reach into an array whose element type is a typedef of a struct, or a qualified one."),
    NO_ALLOCATED_FLEXIBLE_ARRAYS("The flexible array at the end of an allocated object is out of bounds."),
    READS_BYPASS_WRITE_RULES("The rules of `bpf_dummy_ops` for kernel objects apply to writes alone."),
    FLEXIBLE_INTEGER_ARRAYS("The numbers in a flexible array at the end of a kernel object may be read."),
    READ_ONLY_LSM_CONTEXT("An LSM program may not write to its context."),
    WHOLE_POINTER_ARGUMENTS("A pointer argument of a traced function must be read with all of its 8 bytes."),
    QUALIFIED_VOID_ARGUMENTS("A `const void *` argument of a traced function can be read, as a number."),
    OPAQUE_POINTER_ARGUMENTS("A hook's argument that points to anything but a struct or union reads as a number."),
    NULLABLE_ARGUMENTS("An argument of a hook that is named `__nullable` needs a check."),
    TRACEPOINT_ARGUMENTS_MAY_BE_NULL(
            "Any pointer that a tracepoint passes may be null, yet needs no check. NULLABLE_TRACEPOINT_ARGUMENTS ends this."),
    NULLABLE_TRACEPOINT_ARGUMENTS(
            "Arguments of tracepoints that are known to be null at times need a check, as do all those of a module's tracepoints that are not listed."),
    DECLARED_SCHEDULER_ARGUMENTS(
            "The nullable tasks of `sched_ext_ops` are declared like any other struct_ops argument."),
    CONTEXT_PROJECTIONS("A `struct sk_buff *` or `struct xdp_buff *` parameter stands for the context."),
    CONTEXTS_GO_BY_NAME(
            "A kprobe's context may be declared by its typedef, and an anonymous struct never stands for a context."),
    TAGGED_PARAMETERS("Parameters of global functions may be tagged `arg:ctx` or `arg:nonnull`, and may be dynptrs."),
    PARAMETER_TAGS_ARE_CHECKED(
            "A parameter may have several tags, and one that is unknown or out of place is refused, not ignored."),
    OBJECT_PARAMETERS("A parameter of a global function may be tagged `arg:trusted`, `arg:nullable` or `arg:arena`."),
    UNTRUSTED_PARAMETERS("A parameter of a global function may be tagged `arg:untrusted`."),
    LSM_RETURN_RANGES("An LSM program must return what its hook allows: an error or 0, or a boolean."),
    STRUCT_OPS_RETURN_OBJECTS(
            "A struct_ops program that returns a pointer must return a reference to that type, or null."),
    WHOLE_TCP_COUNTERS("The upper half of a 64-bit counter of `bpf_tcp_sock` is refused like any bad access."),
    WHOLE_CONTEXT_POINTERS(
            "The upper half of a pointer in a context is refused like any bad access, and not only at the end."),
    ROTATING_LOG("A log that does not fit keeps its end, may have any size, and reports the size it needs."),
    ALLOCATED_OBJECTS("Programs allocate structs of their own, and link them in lists."),
    TREE_FIELDS("A value may hold the root or a node of a red-black tree."),
    REFCOUNT_FIELDS("An allocated struct may hold a bpf_refcount."),
    KPTR_TAGS_RENAMED(
            "The tag `kptr` means a referenced kptr and `kptr_untrusted` the other sort, where they were `kptr_ref` and `kptr`."),
    LOCAL_KPTRS("A kptr may point to a struct of the program's own."),
    PERCPU_KPTRS("A kptr may point to a per-CPU object."),
    NESTED_SPECIAL_FIELDS("Special fields are found within nested structs and arrays."),
    ATTRIBUTE_TAGS("A type tag or declaration tag may stand for a compiler attribute."),
    BTF_LAYOUT_SECTION("BTF may have a third section, with the size of each kind of type."),
    WIDE_BTF_INFO("All bits of a type's info word count, with 7 for the kind and 24 for the number of items."),
    TYPE_TAGS_ANYWHERE(
            "A type tag may stand anywhere in a chain of modifiers, and one that is unknown is passed over."),
    PRINTABLE_SECTION_NAMES("The name of a data section may hold any printable character."),
    ENUM_MEMBERS_OF_OWN_SIZE("In a struct with bitfields, an enum takes its own size and not that of an int."),
    WORKQUEUE_FIELDS("A map value may hold a bpf_wq."),
    UPTR_FIELDS("A task storage value may hold a pointer to user memory."),
    RESILIENT_LOCK_FIELDS("A value may hold a bpf_res_spin_lock."),
    TASK_WORK_FIELDS("A map value may hold a bpf_task_work."),
    UNIQUE_REFCOUNT("A struct may hold only one bpf_refcount."),
    UNIQUE_FIELDS_ACROSS_NESTING("A second lock or timer is refused in a nested struct too."),
    BOUNDED_OWNERSHIP_DEPTH("Chains of ownership, through kptrs too, may be 8 structs long and no longer."),
    TOKENS("Commands take a token that delegates capabilities."),
    MAP_PRIVILEGE_AFTER_ATTRIBUTES(
            "Creating a map checks capabilities after the basic attributes, and CAP_SYS_ADMIN stands in for CAP_NET_ADMIN."),
    DEVICE_MAP_CHECKED_FIRST("The attributes of a device map are checked before the capabilities of the caller."),
    UNPRIVILEGED_FREEZE("Whoever may write a map may freeze it, without CAP_BPF."),
    LOCKS_IN_INNER_MAPS("The maps within a map of maps may hold a spin lock."),
    HASH_KEY_CHECKED_LAST("A hash map whose key has no type is refused after its special fields are checked."),
    UNTYPED_HASH_KEYS_REFUSED_AGAIN(
            "A hash map whose key has no type is refused, which the move of that check had undone."),
    INNER_PER_CPU_ARRAYS_OF_ONE_SIZE(
            "The per-CPU arrays within a map of maps must have as many entries as its template."),
    SMALL_TRIE_NODES("The values of a prefix trie may be 16 bytes larger."),
    BOUNDED_SOCKMAP("A socket map has fewer than 2^31 entries."),
    BOUNDED_QUEUES("A queue or stack holds less than 4 GiB."),
    OVERWRITING_RING_BUFFERS("A ring buffer may be made to overwrite its oldest records."),
    RESIZABLE_HASH_MAPS("There are hash maps that grow and shrink."),
    UPDATES_CHOOSE_CPUS("An update of a per-CPU map may give one value, for one CPU or for all."),
    ACCESS_FLAGS_CHECKED_LAST(
            "A map that is both read-only and write-only for its creator is refused only after it is made."),
    PER_CPU_DATA("A per-CPU array may hold a data section, whose variables instructions name directly."),
    ANY_DIRECT_OFFSET("The offset of a direct load of a map's value is bounded by the map alone."),
    ARENA_END_IS_OUTSIDE("A direct load may not name the address just past an arena."),
    BOUNDED_BLOOM_VALUES("The values of a Bloom filter may not be larger than 4 MiB."),
    BOUNDED_STACK_TRACES("A stack trace map of over 2^31 entries is too big, and does not just run out of memory."),
    DEVICE_BOUND_FLAG("A load may carry BPF_F_XDP_DEV_BOUND_ONLY."),
    REGISTER_INVARIANTS_FLAG("A load may carry BPF_F_TEST_REG_INVARIANTS."),
    NETFILTER_PROGRAMS("There are netfilter programs."),
    LIRC_WITHOUT_NET_ADMIN("An infrared decoder loads without CAP_NET_ADMIN."),
    UNIX_SOCKET_HOOKS("Socket address programs attach to Unix sockets."),
    TAIL_CALLS_SHARE_ATTACH_TYPE("Programs that share a program array must expect the same attach type."),
    TAIL_CALLS_SHARE_PROTOTYPE(
            "Tracing, LSM and struct_ops programs that share a program array must attach to functions of one type."),
    TAIL_CALLS_COMPARE_STORAGE(
            "A program with cgroup storage may share a program array only if its owner has the same."),
    TAIL_CALLERS_SHARE_STORAGE(
            "A program that makes tail calls must use the cgroup storage of the array's owner, if that has any."),
    MAIN_FUNCTION_COUNTS_AS_TAIL_CALLER(
            "A tail call in the main function, and not just in another, marks a program as making tail calls."),
    NO_EXTENSIONS_IN_PROGRAM_ARRAYS("An extension cannot be put into a program array."),
    EXTENSIONS_OWN_AS_THEIR_TARGET(
            "An extension uses a program array with the attach type of the program that it extends."),
    SLEEPABLE_BY_ATTACH_TYPE("Programs for struct_ops may be sleepable, and those for typed tracepoints may not."),
    CGROUP_LSM_NEVER_SLEEPS("A security hook program for a cgroup may not be sleepable."),
    REGISTERED_STRUCT_OPS("Modules define struct_ops types, and their maps take flags."),
    TRUSTED_ITERATOR_ARGUMENTS("The iterators over tasks and cgroups pass trusted pointers."),
    TRUSTED_MAP_ITERATOR("The iterator over maps passes trusted pointers."),
    TRUSTED_SOCKET_ITERATORS("The iterators over TCP and UDP sockets pass trusted pointers."),
    TRACEPOINT_TEMPLATES("A typed tracepoint takes its prototype from the function that implements it."),
    TRACING_OF_TRACING("A tracing program may attach to another, one level deep."),
    UNION_ARGUMENTS("A function that takes a small union by value can be traced, and the argument read."),
    NO_WIDE_RESULTS("A function that returns over 8 bytes takes no fexit or fmod_ret program."),
    FUNCTION_SESSIONS("One tracing program may run at both a function's entry and its exit."),
    ATTACH_MESSAGES_NAME_SESSIONS("The messages that list the kinds of tracing program count sessions among them."),
    SYSTEM_CALLS_WITHOUT_INJECTION(
            "Without error injection too, programs on system calls may sleep and change the result."),
    SLEEPABLE_TRACEPOINTS("Tracepoint programs may sleep; typed ones only on the tracepoints of system calls."),
    TRACING_OF_MANY_FUNCTIONS("A tracing program may be loaded without a target, for a link to many functions."),
    TRACED_KFUNCS_SHOW_ALL_ARGUMENTS(
            "A program on a kfunc sees the arguments that the kfunc's callers leave to the verifier."),
    DENIALS_NAME_THE_FUNCTION("The log names a function that may not be traced."),
    EXTENSIONS_KEEP_PACKETS("An extension may move packet data only if the function that it replaces does."),
    EXTENSIONS_KEEP_AWAKE("An extension may sleep only if the function that it replaces does."),
    EXTENSIONS_TYPED_FROM_START("An extension's maps are checked by the type of the program that it extends."),
    NO_EXTENSION_OF_WRITABLE_TRACEPOINTS("A writable raw tracepoint program cannot be extended."),
    NO_EXTENSION_OF_TYPED_CONTEXTS("No tracing, LSM or struct_ops program can be extended."),

    // What the long-term kernels from 6.1 on have by now.
    SCRATCHED_STATES(
            "The log shows beside each instruction what it changed, in place of whole states on lines of their own."),
    SHORT_STATES(
            "The log calls a number `scalar` and not `inv`, shortens the names of its bounds, and omits zero ids."),
    PRECISION_FOLLOWS_LOOPS(
            "Precision is traced through every round of a loop since the last checkpoint, not just the latest."),
    HISTORY_ONLY_AT_JUMP_POINTS(
            "The way into a conditional jump is not recorded, so precision misses the first round of a short loop."),
    PRODUCT_BITS_BY_DIGIT("A multiplication sums the uncertainty of its digits before it adds the known product."),
    LOW_BITS_FROM_WIDE_RANGE("The known bits of the lower half learn from the 64-bit range too."),
    KFUNCS("Programs may call functions of the kernel by their types."),
    CALLBACKS("A program may take the address of a function, and a callback may be given a map's key."),
    WIDE_LOADS_ARE_ONE_NODE(
            "A jump into the middle of a 16-byte load is found with the control flow, whether or not a path takes it."),
    FETCHING_ATOMICS("There are atomic instructions besides the plain addition."),
    DESCRIPTOR_ARRAYS("A load may carry an array of descriptors, and name maps by their index in it."),
    MODULE_TYPES("A symbol or an attach target may be named in the BTF of a module."),
    ANYONE_COMPARES_PACKETS(
            "Two packet pointers may be compared without CAP_PERFMON, and a comparison reads its left operand first."),
    FLOW_KEYS_AT_CONSTANT_OFFSETS("Only a constant may be added to a pointer to flow keys."),
    COMPOSED_POINTER_TYPES(
            "Any pointer that may be null is treated alike, and passes unchecked for an argument that may be null."),
    READ_ONLY_MEMORY(
            "Kernel variables are read-only memory, which a helper takes only where it declares that it does not write."),
    RINGBUF_RECORDS_ARE_TYPED("A record of a ring buffer has a type of its own, apart from other memory."),
    ARGUMENT_OFFSETS_ARE_CHECKED(
            "Every pointer argument of a helper but plain memory and kernel objects must be at its start."),
    RELEASED_ARGUMENTS_ARE_MARKED(
            "A pointer without a reference is refused as the argument of a release helper, before the call."),
    PERCPU_IS_A_QUALIFIER(
            "A per-CPU pointer is a pointer to a kernel object, and an access through it is refused as such."),
    LEAKS_CHECKED_IN_MAIN_ONLY(
            "A callback has references of its own, and a subprogram may make a tail call or a legacy packet load while one is held."),
    HELPERS_OVERWRITE_SPILLED_OBJECTS("A spilled pointer to a kernel object is lost when a helper is given its slot."),
    ALLOCATION_SIZES_ARE_PRECISE("The size that is reserved in a ring buffer is marked precise."),
    TASK_STACK_RESULT_IS_BOUNDED("The result of bpf_get_task_stack is known to be at most the size of its buffer."),
    GLOBAL_FUNCTIONS_TAKE_MEMORY(
            "A global function may take a pointer to memory, and not just numbers and the context."),
    INTEGER_POINTER_ARGUMENTS(
            "A traced function's pointer to any integer can be read, as a number, and not just its strings."),
    STRUCT_ARGUMENTS(
            "A function that takes a small struct by value can be traced, and an argument may fill two slots."),
    TWELVE_ARGUMENTS("A function with twelve arguments takes a tracing program."),
    SLEEPABLE_UPROBES("A kprobe program may be sleepable."),
    CGROUP_LSM("A security hook program may belong to a cgroup."),
    UNTRACEABLE_FUNCTIONS("The functions that trampolines call cannot be traced."),
    RUN_TIME_ALLOCATION_ANYWHERE(
            "Tracing and sleepable programs may use hash maps that are not preallocated, with no warning."),
    WRITABLE_TRACEPOINTS_ARE_TRACING(
            "A writable raw tracepoint program is kept from the maps that other tracing programs are."),
    LOCK_RULES_BY_PROGRAM_TYPE(
            "Socket filters and sleepable programs are refused a map with a spin lock in words of their own."),
    MORE_SLEEPABLE_MAPS("Sleepable programs may use per-CPU maps, maps of maps and ring buffers."),
    XDP_FRAGMENTS(
            "A load may carry BPF_F_XDP_HAS_FRAGS, and the programs that use one device or CPU map must be alike."),
    SYSCALL_PROGRAMS("There are syscall programs."),
    BLOOM_FILTERS("There are Bloom filter maps."),
    LARGE_HASH_KEYS("The key of a hash map may be larger than the stack."),
    LARGE_ARRAY_VALUES("The value of an array may be larger than 4 MiB."),
    LARGE_CGROUP_STORAGE("The value of cgroup storage may be larger than a page."),
    TIMER_FIELDS("A map value may hold a bpf_timer, and special fields are found in data sections too."),
    MORE_BTF_KINDS("BTF has floats, and five bits for the kind of a type."),
    SIGNED_ENUMS("An enum of BTF says whether it is signed, and may have 64 bits."),
    SECTIONS_WITHOUT_VARIABLES("A data section of BTF may have no variables."),
    EXTENSIONS_HAVE_TYPE_OF_TARGET("An extension shares a program array with programs of the type that it extends."),
    MAPS_CHARGED_TO_CGROUP(
            "A map counts against the memory cgroup and not against locked memory, and may take 4 GiB or more."),
    PER_CPU_VALUES_ARE_LIMITED("A per-CPU value of over 32 KiB is refused as too big, before any is allocated."),
    DECLARATIONS_ARE_NO_RESULTS("A prototype of BTF may not return a variable or a section."),
    DECLARATIONS_ARE_NO_PARAMETERS("A prototype of BTF may not take a variable or a section."),
    DOTS_IN_NAMES("Any name in BTF may hold a dot, and not just that of a variable or a section."),
    BTF_TAGS("BTF has declaration tags and type tags."),
    FUNCTIONS_ARE_RESOLVED(
            "The functions of BTF are checked with other references, so that a later pointer may point to one."),
    TYPE_TAGS_COME_FIRST("In a chain of modifiers, which may be 32 long, the type tags come first."),
    KPTR_FIELDS("A map value may hold a kptr."),
    CONTEXTS_BEHIND_TYPEDEFS("A `struct pt_regs *` parameter stands for the context of a kprobe."),
    MODULE_KFUNCS("A call may name a kfunc of a module, or one that the loader did not find."),
    KFUNCS_TAKE_MEMORY("A kfunc takes the context and plain memory, and the log says why a static function does not."),
    KFUNCS_TAKE_SIZED_MEMORY("A kfunc takes memory with a size, and the complaint about other memory has a comma."),
    PARAMETER_OFFSETS_ARE_CHECKED(
            "Any pointer that is passed to a function or kfunc has its offset checked, not just the context."),
    NEGATIVE_OFFSETS_ARE_NAMED(
            "A pointer before the start of its target is refused as such, even one to a kernel object."),
    BUFFERS_MUST_BE_WRITABLE("Memory that is passed to a global function must be writable."),
    CONTEXTS_AS_MEMORY("A context that the kernel does not rewrite may be passed to a global function as memory."),
    MAIN_TAKES_NO_MEMORY("A pointer parameter of the main function that is not the context is not tried as memory."),
    CALLBACK_FAULTS_KEEP_ERRNO(
            "A callback that cannot be entered is refused with the errno of the cause, and not with EINVAL."),
    CALLBACK_RESULT_IS_PRECISE("What a callback returns is marked precise."),
    TIMER_RESULT_MESSAGE_SHOWS_ZERO(
            "The complaint about what a timer callback returns asks for 0, and not for 0 or 1."),
    ASYNC_STACKS_ARE_CHECKED("The call chains of an asynchronous callback are held to the limits of the stack."),
    CALLED_ASYNC_CALLBACKS_COUNT("The frame of an asynchronous callback counts where it is called directly."),
    ALLOCATION_MESSAGE_ASKS_FOR_CONSTANT(
            "A size that varies is not called unbounded when it is reserved in a ring buffer."),
    RECORD_OFFSET_CHECKED_FIRST("What is given back to a ring buffer must be at its start, whatever its type."),
    RELEASE_HIDES_POINTERS("Without CAP_PERFMON a released pointer cannot be read, and does not become a number."),
    TAIL_CALL_INDEX_IS_COMPARED(
            "The constant index of a tail call is precise only if it is within the array, and not just within its mask."),
    SLEEPABLE_LOCAL_STORAGE("Sleepable programs may use the local storage of inodes, sockets and tasks."),
    UNWRITTEN_STACK_IS_READABLE(
            "With CAP_PERFMON, unwritten bytes within a frame may be read, and plain bytes match any when states are compared."),
    STACK_END_IS_EXCLUSIVE(
            "An access that reaches past the top of the stack gives EINVAL, and an empty one has its highest offset checked too."),
    NARROW_SPILLS("A number that is spilled in fewer than 8 bytes is tracked."),
    NARROW_SPILLS_CUT_LINK("A spill that cuts a number short is not linked to it."),
    NARROW_SPILLS_ARE_GUARDED("Without CAP_PERFMON, a narrow spill may not be overwritten in part either."),
    IMMEDIATES_ARE_SPILLED("An immediate that is stored on the stack is tracked, as a number or as zeros."),
    SPILLED_IMMEDIATES_KEEP_SIGN("A negative immediate that is stored on the stack is not taken for its lower half."),
    COPIES_KEEP_OWN_LIVENESS(
            "A narrowed copy or a narrow spill does not take over the read and write marks of its source."),
    COMPARISONS_ARE_TRACED("Precision spreads from one operand of a comparison to the other."),
    BYTE_SWAPS_HAVE_NO_SOURCE("Precision is not traced from a conversion to big-endian into r0."),
    PRECISE_SUMS_MARK_OPERAND("Arithmetic on a precise number marks its operand precise."),
    PROPAGATION_IN_ALL_FRAMES("A pruned path inherits the precision of all frames, and not just of the innermost."),
    PROPAGATION_OF_WHAT_IS_READ(
            "A pruned path inherits precision only for what was read, and the log has its frame and its place in order."),
    PRECISION_ONLY_IN_CHECKPOINTS(
            "Precision is marked in saved states alone, and is traced in programs with subprograms too, whose numbers were all precise."),
    INLINED_LOOPS("bpf_loop is inlined if it has no flags, which are therefore precise."),
    FORMATS_CHECK_AFTER_POINTER("The character after a plain %p in a format is checked like any other."),
    FORMATS_BEYOND_ASCII("The text of a format may have bytes beyond ASCII.");

    private final String description;

    Behaviour(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
