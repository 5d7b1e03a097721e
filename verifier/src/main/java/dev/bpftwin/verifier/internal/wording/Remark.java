package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENTS_NAMED_BY_REGISTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LAZY_GLOBAL_FUNCTIONS;

import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Wording;

/** What the log says beside a fault, or of a check that has not failed. */
public enum Remark implements Message {
    HOOK_SLOT_MISALIGNED("func '{function}' offset {offset} is not multiple of 8\n"),
    HOOK_RESULT_NOT_MODIFIABLE("ret type {type:kind} not allowed for fmod_ret\n"),
    HOOK_POINTER_IN_PART("func '{function}' size {size} must be 8\n"),
    HOOK_ARGUMENT_UNREADABLE(
            "func '{function}' arg{index} '{name:anon}' has type {type:kind}. Only pointer access is allowed\n"),
    HOOK_ARGUMENT_WITHOUT_TYPE("invalid btf_id for context argument offset {offset}\n"),
    HOOK_ARGUMENT_NOT_A_STRUCT("func '{function}' arg{index} type {type:kind} is not a struct\n"),
    HOOK_ARGUMENT_TYPE("func '{function}' arg{index} has btf_id {id} type {type:kind} '{name:anon}'\n"),
    HOOK_ARGUMENT_MAY_BE_ERROR("marking pointer arg{index} as scalar as it may encode error"),
    HOOK_ARGUMENT_MISSING("func '{function}' doesn't have {number}-th argument\n"),
    STRUCT_TOO_DEEP("max struct nesting depth exceeded\n"),
    NO_TRACEPOINT_TEMPLATE("Cannot find btf of tracepoint template, fall back to {name}.\n"),
    BAD_MEMORY_AND_SIZE(Wording.of("{register:arg} {size:arg} memory, len pair leads to invalid memory access\n")
            .with(
                    ARGUMENTS_NAMED_BY_REGISTER,
                    "{register:arg} and {size:arg} memory, len pair leads to invalid memory access\n")),
    CALLBACK_FAILED("kfunc {function}#{id} failed callback verification\n"),
    VOID_HOOK_RESULT("Note, BPF_LSM_CGROUP that attach to void LSM hooks can't modify return value!\n"),
    OBJECT_AT_VARIABLE_OFFSET("{what} has to be at a constant offset\n"),
    OBJECT_MISALIGNED("cannot pass in {what} at an offset={offset}\n"),
    VALIDATING("Validating {name}() func#{index}...\n"),
    INVALID_ARGUMENTS(Wording.of("Caller passes invalid args into func#{index}\n")
            .with(LAZY_GLOBAL_FUNCTIONS, "Caller passes invalid args into func#{index} ('{name}')\n")),
    GLOBAL_FUNCTION_SKIPPED(Wording.of("Func#{index} is global and valid. Skipping.\n")
            .with(LAZY_GLOBAL_FUNCTIONS, "Func#{index} ('{name}') is global and assumed valid.\n")),
    NO_BTF_FOR_KFUNC("failed to find BTF for kernel function\n"),
    NOT_A_MAP_DESCRIPTOR("fd {descriptor} is not pointing to valid bpf_map\n"),
    WOULD_LEAK("{what} would lead to reference leak\n"),
    MIXED_WITH_REFERENCES("{what} cannot be mixed with socket references\n"),
    CANNOT_WRITE_STRUCT("R{register} cannot write into ptr_{struct} at off={offset} size={size}\n"),
    MIN_OUT_OF_RANGE("R{register} min value is outside of the allowed memory range\n"),
    MAX_OUT_OF_RANGE("R{register} max value is outside of the allowed memory range\n"),
    SPECULATION_NOT_PUSHED(
            "R{register} could not be pushed for speculative verification, pointer arithmetic with it prohibited for !root\n"),
    LEAVES_MAP_VALUE("R{register} pointer arithmetic of map value goes out of range, prohibited for !root\n"),
    GLOBAL_FUNCTION_SAFE(Wording.of("Func#{index} is safe for any args that match its prototype\n")
            .with(LAZY_GLOBAL_FUNCTIONS, "Func#{index} ('{name}') is safe for any args that match its prototype\n")),
    PARAMETER_NOT_A_STRUCT("arg#{index} type is not a struct\n"),
    UNSAFE_ALLOCATION(
            "trace type programs with run-time allocated hash maps are unsafe. Switch to preallocated hash maps.\n");

    @SuppressWarnings("ImmutableEnumChecker") // Its fields are final and immutable.
    private final Wording wording;

    Remark(String template) {
        this(Wording.of(template));
    }

    Remark(Wording wording) {
        this.wording = wording;
    }

    @Override
    public Wording wording() {
        return wording;
    }
}
