package dev.bpftwin.matrix.internal.explain;

import dev.bpftwin.kernel.RejectionKind;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What went wrong, and the likely fix. */
record Advice(String problem, String fix) {
    private record Case(Pattern words, Advice advice) {}

    /** Messages for which the family's advice would mislead, or say too little. */
    private static final List<Case> CASES = List.of(
            when(
                    "R0 !read_ok",
                    "nothing has been put in R0",
                    "Return a value on every path. A helper or function that returns void leaves no result to use."),
            when(
                    "(invalid func|call) unknown#195896080|invalid CO-RE relocation",
                    "this reads a type or field that the kernel does not have",
                    "Guard the access with bpf_core_field_exists() or bpf_core_type_exists(), or add a struct flavour for this kernel."),
            when(
                    "invalid func unknown#200[12]\\d{6}",
                    "this uses a map or a weak kfunc that is not there",
                    "Guard the call with bpf_ksym_exists(), or with a const volatile variable that is set before the load."),
            when(
                    "modified ctx ptr",
                    "the context is used through a pointer that has been moved",
                    "Read fields straight from the pointer that the program was given. If the compiler computed the address, read the field into a local variable before the branch."),
            when(
                    "min value is negative|unbounded min value",
                    "an offset or size may be negative",
                    "Keep it in an unsigned 64-bit variable, and compare that with its limit or mask it just before this use."),
            when(
                    "unbounded memory access",
                    "an offset or size has no upper bound",
                    "Compare it with the size of the buffer, or mask it, just before this use. If the check is already there, barrier_var() stops the compiler from checking a copy."),
            when(
                    "zero-sized",
                    "a size may be zero",
                    "This helper takes no empty buffer. Check that the size is at least 1 with a comparison such as size > 0."),
            when(
                    "must be referenced or trusted|must be a rcu pointer|type=untrusted",
                    "the kernel cannot be sure that this object is still alive",
                    "Pass an argument of the hook itself or a pointer from an acquire function, or read the pointer and use it within bpf_rcu_read_lock()."),
            when(
                    "progs cannot use bpf_",
                    "programs of this type may not use a map that has such a field",
                    "Keep the lock, timer, list or tree in a map of its own, and use that from another type of program, such as fentry or tc."),
            when(
                    "different pointers",
                    "one instruction reads through different kinds of pointer on different paths",
                    "The compiler has merged two accesses. Keep them apart with barrier_var() on the result of each."),
            when(
                    "back-edge",
                    "this loop or recursion is not allowed",
                    "BPF has no recursion, and loops need CAP_BPF. Unroll it, or load with that capability."),
            when(
                    "doesn't return scalar",
                    "a global function must return a number on this kernel",
                    "Give the function an integer result, or make it static."),
            when(
                    "^frame pointer is read only",
                    "this writes to R10, the frame pointer",
                    "Copy R10 to another register, and change the copy."));

    private static Case when(String words, String problem, String fix) {
        return new Case(Pattern.compile(words), new Advice(problem, fix));
    }

    static Advice on(Finding finding) {
        Optional<Advice> specific = CASES.stream()
                .filter(candidate ->
                        candidate.words().matcher(finding.message()).find())
                .map(Case::advice)
                .findFirst();
        return specific.or(() -> finding.kind().map(Advice::on))
                .orElse(new Advice(
                        "the verifier rejected the program",
                        "Run explain on the object itself, as the model knows more than a log shows."));
    }

    private static Advice on(RejectionKind kind) {
        return switch (kind) {
            case REQUEST ->
                new Advice(
                        "the kernel does not take this kind of program",
                        "Check the section's name, and that this kernel has the program type, the attach type and the flags that it implies.");
            case PRIVILEGE ->
                new Advice(
                        "this needs a capability that the caller lacks",
                        "Load with CAP_BPF, and with CAP_PERFMON for tracing or CAP_NET_ADMIN for networking. --caps tries each set.");
            case LICENSE ->
                new Advice(
                        "this is only for programs with a GPL-compatible licence",
                        "Declare one, as with char LICENSE[] SEC(\"license\") = \"Dual BSD/GPL\", or do without this function.");
            case ATTACH_TARGET ->
                new Advice(
                        "the program cannot attach where its section says",
                        "Check that this kernel has that function or hook, that it was not inlined, and that programs of this type may attach to it.");
            case TYPE_INFO ->
                new Advice(
                        "the object's type or line information is not acceptable",
                        "Compile with -g, strip with llvm-strip -g only, and keep to types that this kernel knows.");
            case MALFORMED_INSTRUCTION ->
                new Advice(
                        "this kernel does not know an instruction",
                        "Compile for an older instruction set: -mcpu=v4 needs Linux 6.6. In assembly, leave reserved fields zero.");
            case CONTROL_FLOW ->
                new Advice(
                        "the program's jumps or calls are not well formed",
                        "Every instruction must be reachable, every jump must stay within its function, and every function must end in an exit or a jump.");
            case INFINITE_LOOP ->
                new Advice(
                        "a loop comes round with nothing changed, so it may never end",
                        "Give it a counter with a constant bound, or use bpf_loop(), bpf_for() or can_loop.");
            case TOO_COMPLEX ->
                new Advice(
                        "checking every path takes more than the verifier allows",
                        "Turn the costliest loop into bpf_loop() or bpf_for(), lower its bound, or move its body into a global (not static) function, which is checked only once.");
            case STACK_DEPTH ->
                new Advice(
                        "a chain of calls needs more than 512 bytes of stack, or more than 8 frames",
                        "Move large buffers to a per-CPU array, and inline or flatten deep calls.");
            case UNINITIALIZED_REGISTER ->
                new Advice(
                        "a register is read before it is set",
                        "Set it on every path. A call leaves R1 to R5 unset, so check that the function's declaration has all its arguments.");
            case UNINITIALIZED_STACK ->
                new Advice(
                        "stack memory is read before it is written",
                        "Zero the whole variable first with __builtin_memset(), which covers the padding of a struct too.");
            case NULL_POINTER ->
                new Advice(
                        "a pointer that may be null is used without a check",
                        "Test it first, as in: if (!pointer) return 0; The test must come before any use of it, or arithmetic on it.");
            case NOT_A_POINTER ->
                new Advice(
                        "a number is used as a pointer",
                        "If it is an address in kernel or user memory, read it with bpf_probe_read_kernel() or bpf_probe_read_user(). If it was a pointer until a call released it or moved the packet, get it again. It may also be the null branch of a test.");
            case POINTER_ARITHMETIC ->
                new Advice(
                        "this arithmetic is not allowed on a pointer",
                        "Only add or subtract a bounded number, in 64 bits. Do the rest of the calculation on the offset.");
            case POINTER_LEAK ->
                new Advice(
                        "a kernel address could become visible",
                        "Do not store, return or compare pointers as numbers, or load with CAP_PERFMON.");
            case ARITHMETIC ->
                new Advice("this divides by zero, or shifts by the operand's width or more", "Correct the constant.");
            case MISALIGNED ->
                new Advice(
                        "this access is not aligned to its size",
                        "Align the variable, or copy it in smaller pieces with __builtin_memcpy().");
            case READ_ONLY ->
                new Advice(
                        "this writes to memory that the program may only read",
                        "Copy the data to the stack, or use a helper that changes it. Data declared const is frozen before the load.");
            case STACK_ACCESS ->
                new Advice(
                        "this access may fall outside the stack, or split a saved pointer",
                        "Keep the index or size within the variable with a check just before this use. A function has 512 bytes.");
            case PACKET_ACCESS ->
                new Advice(
                        "this access may be past the end of the packet",
                        "First compare the very pointer that you use, as in: if ((void *)(header + 1) > data_end) return ...; Do so again after adding a variable to it.");
            case MAP_VALUE_ACCESS ->
                new Advice(
                        "this access may fall outside the map's value",
                        "Check the index against the number of elements just before this use, so that the largest offset plus the size fits in the value.");
            case CONTEXT_ACCESS ->
                new Advice(
                        "programs of this type may not access the context like this",
                        "Check that the argument's type suits the section, and that this field may be read or written, at this size, on this kernel.");
            case MEMORY_ACCESS ->
                new Advice(
                        "this access is outside the object, or not allowed on it",
                        "Keep the offset and size within the object. For a field that cannot be followed directly, use bpf_probe_read_kernel().");
            case UNAVAILABLE_FUNCTION ->
                new Advice(
                        "this kernel does not offer that function to programs of this type",
                        "Use another function or program type, or guard the call with a const volatile variable. bpftwin matrix shows which kernels have it.");
            case ARGUMENT ->
                new Advice(
                        "an argument is not what the function takes",
                        "Compare the call with the function's declaration; R1 to R5 are its arguments in order. Many take only memory on the stack or in a map, or a trusted pointer.");
            case MAP_USE ->
                new Advice(
                        "this map does not suit the helper or the program",
                        "Use a map of the type that the helper is made for, and that programs of this type may use.");
            case RETURN_VALUE ->
                new Advice(
                        "the return value may be outside the range that is allowed here",
                        "Return one of the allowed constants on every path, or clamp the value first.");
            case REFERENCE ->
                new Advice(
                        "a reference is not released exactly once on this path",
                        "Release or submit what was acquired before every return, early ones too, and release nothing else.");
            case LOCKING ->
                new Advice(
                        "this breaks the rules of a lock or critical section",
                        "Pair each lock with its unlock on every path, take one lock at a time, and make no other calls in between.");
            case SLEEPING ->
                new Advice(
                        "this may sleep, where sleeping is not allowed",
                        "Use a sleepable section such as fentry.s or lsm.s, and call it outside any lock or RCU section.");
            case DYNPTR ->
                new Advice(
                        "a dynptr is not in the state that this needs",
                        "Keep it in a local variable, initialise it once, touch it only through its helpers, and do not use it or its slices after its release.");
            case ITERATOR ->
                new Advice(
                        "an iterator is not in the state that this needs",
                        "Create it, call next, and destroy it exactly once on every path; bpf_for_each() does all three.");
            case SPECIAL_FIELD ->
                new Advice(
                        "a field that the kernel manages is used wrongly",
                        "Use kptrs, timers, lists and trees only through their own functions, at their declared offsets and with their declared types.");
            case UNSUPPORTED ->
                new Advice(
                        "this kernel, or its JIT, lacks a feature that the program uses",
                        "Do without it, or require a newer kernel. bpftwin bisect finds the first that has it.");
            case VERIFIER_BUG ->
                new Advice(
                        "the verifier found itself inconsistent",
                        "This is a fault of the kernel. bpftwin reduce makes a small program to send with a report.");
        };
    }
}
