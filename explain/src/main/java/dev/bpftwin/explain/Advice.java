package dev.bpftwin.explain;

import dev.bpftwin.kernel.Rejection.Cost;
import dev.bpftwin.kernel.Rejection.Site;
import dev.bpftwin.kernel.RejectionKind;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What went wrong, and the likely fix. */
record Advice(String problem, String fix) {
    private static final Pattern CALL = Pattern.compile("call (?:(\\w+)#|pc)");
    private static final Pattern CALLED_GLOBAL = Pattern.compile("invalid args into func#\\d+ \\('(\\w+)'\\)");
    private static final Pattern CONVERGING_LOOP = Pattern.compile("call bpf_(iter_\\w+_next|loop)#|may_goto");
    private static final Advice UNKNOWN = new Advice(
            "the verifier rejected the program",
            "Run explain on the object itself, as the model knows more than a log shows.");

    static Advice on(Finding finding) {
        Matcher call = CALL.matcher(finding.site().map(Site::text).orElse(""));
        Matcher global = CALLED_GLOBAL.matcher(finding.message());
        boolean isCall = call.find();
        String callee = global.find() ? global.group(1) : isCall ? call.group(1) : null;
        String words = finding.story().conclusions()
                + (isCall ? "<at a call>" : "")
                + (spendsMostOnConvergingLoop(finding) ? "<loop should converge>" : "")
                + finding.value().map(value -> "<value " + value + ">").orElse("")
                + finding.message();
        return AdviceTable.find(words, callee == null ? "the function" : callee)
                .or(() -> finding.kind().map(Advice::on))
                .orElse(UNKNOWN);
    }

    /** Tells whether an iterator, bpf_loop or may_goto is among the instructions that were seen most. */
    private static boolean spendsMostOnConvergingLoop(Finding finding) {
        int most = finding.costs().stream().mapToInt(Cost::visits).max().orElse(0);
        return finding.kind().equals(Optional.of(RejectionKind.TOO_COMPLEX))
                && finding.costs().stream()
                        .anyMatch(cost -> cost.visits() > most / 4
                                && CONVERGING_LOOP.matcher(cost.site().text()).find());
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
                        "Follow only pointers that the verifier knows, and copy other memory with bpf_probe_read_kernel().");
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
