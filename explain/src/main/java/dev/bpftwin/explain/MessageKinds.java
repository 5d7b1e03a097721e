package dev.bpftwin.explain;

import dev.bpftwin.kernel.RejectionKind;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells the family of a rejection from the kernel's words, for logs that come with no typed reason. */
final class MessageKinds {
    private record Rule(RejectionKind kind, Pattern words) {}

    // The first that matches wins, so the specific ones come before the general ones.
    private static final List<Rule> RULES = List.of(
            rule(RejectionKind.VERIFIER_BUG, "verifier (bug|internal error)|REG INVARIANTS VIOLATION|is misconfigured"),
            rule(RejectionKind.TOO_COMPLEX, "program is too large|jumps is too complex|too many (states|subprograms)"),
            rule(RejectionKind.INFINITE_LOOP, "infinite loop detected"),
            rule(RejectionKind.STACK_DEPTH, "combined stack size|call stack of .* frames|stack size of subprog"),
            rule(RejectionKind.LICENSE, "GPL"),
            rule(
                    RejectionKind.NULL_POINTER,
                    "mem access '\\w*or_null|null-check it first|Possibly NULL|type=\\w*or_null"),
            rule(RejectionKind.UNINITIALIZED_REGISTER, "!read_ok"),
            rule(RejectionKind.NOT_A_POINTER, "invalid mem access '(scalar|inv)'"),
            rule(
                    RejectionKind.UNAVAILABLE_FUNCTION,
                    "(invalid|unknown) func|cannot use helper|calling kernel function .* not allowed|helper call is not allowed|kfuncs require"),
            rule(RejectionKind.MAP_USE, "progs cannot use bpf_|doesn't match map pointer"),
            rule(
                    RejectionKind.ARGUMENT,
                    "must be referenced or trusted|must have zero offset|is of type \\w+ but|not zero-terminated|readonly map"),
            rule(
                    RejectionKind.SPECIAL_FIELD,
                    "cannot be accessed directly|direct access to|has no valid|obj_new|allocated object"),
            rule(
                    RejectionKind.REFERENCE,
                    "Unreleased reference|reference leak|has not been acquired|release (kernel )?function|unacquired reference"),
            rule(RejectionKind.SLEEPING, "[Ss]leep"),
            rule(
                    RejectionKind.LOCKING,
                    "spin_(un)?lock|rcu_read_(un)?lock|holding a lock|preempt|irq|unlock|RCU CS|Locking two|lock-ed region|deadlock"),
            rule(RejectionKind.DYNPTR, "[Dd]ynptr"),
            rule(RejectionKind.ITERATOR, "\\biter(_|ator| )"),
            rule(RejectionKind.SPECIAL_FIELD, "kptr|bpf_(list|rb)_|bpf_timer|bpf_wq|bpf_refcount|rbtree"),
            rule(RejectionKind.MISALIGNED, "misaligned"),
            rule(
                    RejectionKind.READ_ONLY,
                    "write into map forbidden|cannot write into|read.only|only read (is|from)|does not allow writes"),
            rule(
                    RejectionKind.POINTER_LEAK,
                    "leaks addr|pointer comparison prohibited|partial copy of pointer|corrupt spilled pointer"),
            rule(RejectionKind.PACKET_ACCESS, "access to packet|outside of the packet|access to the packet"),
            rule(
                    RejectionKind.MAP_VALUE_ACCESS,
                    "access to map value|read from map forbidden|unbounded memory access, make sure|min value is negative, either use unsigned index"),
            rule(
                    RejectionKind.UNINITIALIZED_STACK,
                    "invalid (indirect )?read from stack.* off -?\\d+\\+\\d+|stack.* var_off .*\\+\\d+ size"),
            rule(
                    RejectionKind.STACK_ACCESS,
                    "invalid .*(from|to) stack|invalid stack|stack access|register (spill|fill)"),
            rule(RejectionKind.CONTEXT_ACCESS, "bpf_context access|ctx ptr|ctx access|doesn't have \\d+-th argument"),
            rule(
                    RejectionKind.POINTER_ARITHMETIC,
                    "pointer arithmetic|dereference of modified|variable \\w+ access|math between|pointer .*prohibited|on pointer|from scalar|pointer be out of bounds|pointer offset .* not allowed|subtraction from stack"),
            rule(RejectionKind.ARITHMETIC, "div by zero|invalid shift"),
            rule(
                    RejectionKind.RETURN_VALUE,
                    "At (sub)?program exit|At (async )?callback return|cannot return stack pointer|R0 not a scalar"),
            rule(
                    RejectionKind.CONTROL_FLOW,
                    "unreachable insn|back-edge|jump out of range|last insn is not|jump into the middle|recursive|bpf_throw|call exception cb|call to invalid destination"),
            rule(
                    RejectionKind.MALFORMED_INSTRUCTION,
                    "unknown opcode|addr_space_cast insn can only convert|uses reserved fields|invalid (BPF|bpf)_\\w+ (insn|opcode|mode)|R\\d+ is invalid|invalid atomic opcode"),
            rule(
                    RejectionKind.MAP_USE,
                    "cannot pass map_type|into map.*incompatible|pointing to valid bpf_map|prog_array|cannot use map"),
            rule(RejectionKind.ATTACH_TARGET, "[Aa]ttach|Cannot replace|is not a function|cannot be found"),
            rule(RejectionKind.PRIVILEGE, "CAP_[A-Z]+|for root|for !root"),
            rule(RejectionKind.TYPE_INFO, "func_info|line_info|missing btf|exception (cb|callback)"),
            rule(
                    RejectionKind.ARGUMENT,
                    "R\\d type=|expected=|args? ?#\\d|invalid args|must be|must point|is not a known constant|zero-sized|unbounded memory access|min value is negative"),
            rule(
                    RejectionKind.MEMORY_ACCESS,
                    "invalid .*access|access beyond|outside of the allowed memory|cannot access|BPF_ATOMIC \\w+ \\w+ R|different pointers|invalid negative|invalid variable"),
            rule(RejectionKind.UNSUPPORTED, "not supported|JIT does not|unsupported"));

    private MessageKinds() {}

    private static Rule rule(RejectionKind kind, String words) {
        return new Rule(kind, Pattern.compile(words));
    }

    static Optional<RejectionKind> of(String message) {
        return RULES.stream()
                .filter(rule -> rule.words().matcher(message).find())
                .map(Rule::kind)
                .findFirst();
    }
}
