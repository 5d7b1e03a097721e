package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.kernel.RejectionKind.NULL_POINTER;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.kernel.RejectionKind.REFERENCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ALLOCATION_MESSAGE_ASKS_FOR_CONSTANT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ALLOCATION_SIZES_ARE_UNIFORM;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENTS_NAMED_BY_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXT_MESSAGE_NAMES_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_TAKE_SIZED_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TRUSTED_POINTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNTRUSTED_MEMORY;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with an argument of a helper, a kfunc or a subprogram. */
public enum ArgumentFault implements Fault {
    CONTEXT_NOT_A_STRUCT(invalid(ARGUMENT, "kern ctx type id {id} is not a struct\n")),
    ALLOCATION_SIZE_NOT_CONSTANT(denied(ARGUMENT, "R{register} is not a known constant'\n")
            .without(
                    ALLOCATION_MESSAGE_ASKS_FOR_CONSTANT,
                    "R{register} unbounded size, use 'var &= const' or 'if (var < const)'\n")),
    NOT_CONSTANT(invalid(ARGUMENT, "R{register} must be a known constant\n")),
    TWO_RESULT_SIZES(invalid(ARGUMENT, "2 or more rdonly/rdwr_buf_size parameters for kfunc")),
    RESULT_SIZE_NOT_CONSTANT(invalid(ARGUMENT, "R{register} is not a const\n")),
    RESULT_SIZE_TOO_LARGE(invalid(ARGUMENT, "R{register} rdonly/rdwr_buf_size exceeds u32 max\n")
            .with(ALLOCATION_SIZES_ARE_UNIFORM, "R{register} allocation size exceeds u32 max\n")),
    TOO_MANY_PARAMETERS(invalid(ARGUMENT, "Function {function} has {count} > {limit} args\n")),
    MEMORY_TO_STATIC_FUNCTION(
            invalid(ARGUMENT, "reg type unsupported for {register:arg} function {subprogram}#{typeId}\n")),
    NOT_REFERENCED(invalid(ARGUMENT, "R{register} must be referenced\n")),
    POINTER_IS_NOT_CONTEXT(invalid(ARGUMENT, "{register:arg} expected pointer to ctx, but got PTR\n")),
    INVALID_FORMAT(invalid(ARGUMENT, "Invalid format string\n")),
    STORAGE_FLAGS_NOT_ZERO(invalid(ARGUMENT, "get_local_storage() doesn't support non-zero flags\n")),
    DYNPTR_FROM_OTHER_MEMORY(denied(ARGUMENT, "Unsupported reg type {value} for bpf_dynptr_from_mem data\n")),
    LEAK_INTO_HELPER(denied(POINTER_LEAK, "R{register} leaks addr into helper function\n")),
    PACKET_NOT_ALLOWED(denied(PACKET_ACCESS, "helper access to the packet is not allowed\n")),
    WRONG_TYPE(denied(ARGUMENT, "R{register} type={value} expected={expected}\n")),
    RELEASED_NOT_REFERENCED(invalid(REFERENCE, "R{register} must be referenced when passed to release function\n")
            .with(
                    REFERENCES_HAVE_PARENTS,
                    "release helper {function} expects referenced PTR_TO_BTF_ID passed to {register:arg}\n")),
    KFUNC_RELEASES_UNREFERENCED(
            invalid(REFERENCE, "release kfunc {function} expects referenced PTR_TO_BTF_ID passed to {register:arg}\n")),
    NOTHING_TO_RELEASE(invalid(REFERENCE, "release kernel function {function} expects refcounted PTR_TO_BTF_ID\n")),
    CAST_TO_UNKNOWN_TYPE(invalid(ARGUMENT, "Unknown type ID {id} passed to kfunc bpf_rdonly_cast\n")),
    CAST_TO_NON_STRUCT(invalid(ARGUMENT, "kfunc bpf_rdonly_cast type ID argument must be of a struct\n")
            .with(UNTRUSTED_MEMORY, "kfunc bpf_rdonly_cast type ID argument must be of a struct or void\n")),
    NULL_TO_KFUNC(denied(NULL_POINTER, "Possibly NULL pointer passed to trusted arg{register:index}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "Possibly NULL pointer passed to trusted {register:arg}\n")),
    UNRECOGNIZED_TYPE(invalid(ARGUMENT, "Unrecognized {register:arg} type {type:kind}\n")),
    NOT_SCALAR(invalid(ARGUMENT, "R{register} is not a scalar\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "{register:arg} is not a scalar\n")),
    NOT_A_MAP(invalid(ARGUMENT, "pointer in R{register} isn't map pointer\n")),
    NOT_RCU(invalid(ARGUMENT, "R{register} must be a rcu pointer\n")),
    NOT_TRUSTED(invalid(ARGUMENT, "R{register} must be referenced or trusted\n")),
    KFUNC_NEEDS_CONTEXT(invalid(ARGUMENT, "{register:arg} expected pointer to ctx, but got {value}\n")
            .without(CONTEXT_MESSAGE_NAMES_REGISTER, "{register:arg} expected pointer to ctx, but got PTR\n")),
    NOT_A_STRING(invalid(ARGUMENT, "{register:arg} doesn't point to a const string\n")),
    NOT_IN_MAP_VALUE(invalid(ARGUMENT, "{register:arg} doesn't point to a map value\n")),
    IRQ_FLAG_NOT_ON_STACK(invalid(ARGUMENT, "{register:arg} doesn't point to an irq flag on stack\n")),
    LOCK_NOT_IN_OWNER(invalid(ARGUMENT, "{register:arg} doesn't point to map value or allocated object\n")),
    NOT_A_FUNCTION(invalid(ARGUMENT, "arg{register:index} expected pointer to func\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "{register:arg} expected pointer to func\n")),
    DOUBTFUL_OBJECT(invalid(ARGUMENT, "{register:arg} is {value} expected {expected} or socket\n")),
    STRING_IN_PER_CPU_ARRAY(
            denied(ARGUMENT, "R{register} points to percpu_array map which cannot be used as const string\n")),
    NOT_AN_OBJECT(invalid(ARGUMENT, "{register:arg} is {value} expected {wanted:kind} {wanted:name}\n")),
    NEITHER_OBJECT_NOR_HANDLE(
            invalid(ARGUMENT, "{register:arg} is {value} expected {wanted:kind} {wanted:name} or {handle}\n")),
    STRING_IN_JUMP_TABLE(
            denied(ARGUMENT, "R{register} points to insn_array map which cannot be used as const string\n")),
    STRING_IN_WRITABLE_MAP(denied(ARGUMENT, "R{register} does not point to a readonly map'\n")),
    STRING_AT_VARIABLE_OFFSET(denied(ARGUMENT, "R{register} is not a constant address'\n")),
    STRING_NOT_IN_ARRAY(denied(ARGUMENT, "no direct value access support for this map type\n")),
    STRING_UNREADABLE(invalid(ARGUMENT, "direct value access on string failed\n")),
    STRING_UNTERMINATED(invalid(ARGUMENT, "string is not zero-terminated\n")),
    RELEASED_AT_OFFSET(invalid(ARGUMENT, "R{register} must have zero offset when passed to release func\n")
            .with(
                    TRUSTED_POINTERS,
                    "R{register} must have zero offset when passed to release func or trusted arg to kfunc\n")),
    HELPER_WRITES_OBJECT(denied(READ_ONLY, "{function}() may write into memory pointed by R{register} type={value}\n")),
    NULL_TO_HELPER(denied(NULL_POINTER, "Possibly NULL pointer passed to helper arg{register}\n")
            .with(ARGUMENTS_NAMED_BY_REGISTER, "Possibly NULL pointer passed to helper {register:arg}\n")),
    WRONG_STRUCT(denied(ARGUMENT, "R{register} is of type {given} but {wanted} is expected\n")),
    OBJECT_FOR_NON_STRUCT(
            invalid(
                            ARGUMENT,
                            "kernel function {function} args#{register:index} pointer type {wanted:kind} {wanted:name} is not supported\n")
                    .with(
                            ARGUMENTS_NAMED_BY_REGISTER,
                            "kernel function {function} {register:arg} pointer type {wanted:kind} {wanted:name} is not supported\n")),
    WRONG_STRUCT_FOR_KFUNC(
            invalid(
                            ARGUMENT,
                            "kernel function {function} args#{register:index} expected pointer to {wanted:kind} {wanted:name} but R{register} has a pointer to {given:kind} {given:name}\n")
                    .with(
                            ARGUMENTS_NAMED_BY_REGISTER,
                            "kernel function {function} {register:arg} expected pointer to {wanted:kind} {wanted:name} but {register:arg} has a pointer to {given:kind} {given:name}\n")),
    NO_OBJECT_FOR_KFUNC(
            invalid(
                    ARGUMENT,
                    "kernel function {function} args#{register:index} expected pointer to {wanted:kind} {wanted:name} but R{register} is not a pointer to btf_id\n")),
    NOT_START_OF_RECORD(denied(ARGUMENT, "helper wants pointer to allocated memory\n")),
    SIZED_BUFFER_NOT_PLAIN(invalid(
            ARGUMENT,
            "{register:arg} pointer type {type:kind} {type:name} must point to void, scalar, or struct with scalar\n")),
    BUFFER_NOT_PLAIN(
            invalid(
                            ARGUMENT,
                            "{register:arg} pointer type {type:kind} {type:name} must point to scalar, or struct with scalar\n")
                    .without(
                            KFUNCS_TAKE_SIZED_MEMORY,
                            "{register:arg} pointer type {type:kind} {type:name} must point to scalar or struct with scalar\n")),
    NOT_ARENA(invalid(ARGUMENT, "R{register} is not a pointer to arena or scalar.\n")),
    KFUNC_NEEDS_ARENA_POINTER(invalid(ARGUMENT, "{register:arg} is not a pointer to arena or scalar\n")),
    KFUNC_NEEDS_ARENA(invalid(ARGUMENT, "{register:arg} arena pointer requires a program with an associated arena\n")),
    PACKET_TO_PACKET_CHANGER(
            invalid(PACKET_ACCESS, "{register:arg} is a packet pointer, but func#{index} may change packet data\n")),
    MEMORY_TOO_LARGE(denied(ARGUMENT, "R{register} memory size {size:unsigned} is too large\n")),
    SUBPROGRAM_NEEDS_CONTEXT(invalid(ARGUMENT, "{register:arg} expects pointer to ctx\n")),
    NULL_TO_SUBPROGRAM(invalid(ARGUMENT, "{register:arg} is expected to be non-NULL\n")),
    SIZE_UNKNOWN(invalid(
            ARGUMENT, "{register:arg} reference type('{type:kind} {type:name}') size cannot be determined: -22\n")),
    NOT_PLAIN_MEMORY(denied(ARGUMENT, "R{register} type={value} expected=fp\n")),
    NEGATIVE_SIZE(denied(ARGUMENT, "R{register} min value is negative, either use unsigned or 'var &= const'\n")),
    SIZE_MAY_BE_ZERO(denied(ARGUMENT, "R{register} invalid zero-sized read: u64=[0,{max}]\n")),
    UNBOUNDED_SIZE(denied(ARGUMENT, "R{register} unbounded memory access, use 'var &= const' or 'if (var < const)'\n")),
    OBJECT_AT_VARIABLE_OFFSET(denied(ARGUMENT, "R{register} is a pointer to in-kernel struct with non-zero offset\n")),
    NOT_POINTER(invalid(ARGUMENT, "R{register} is not a pointer\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ArgumentFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
