package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PARAMETER_TAGS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.VOID_GLOBAL_FUNCTIONS;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the type of a subprogram, and the tags on its parameters. */
public enum SignatureFault implements Fault {
    CONTEXT_WITHOUT_NAME(invalid(TYPE_INFO, "arg#{index} type doesn't have a name\n")),
    CONTEXT_NOT_VOID(invalid(TYPE_INFO, "arg#{index} should be void pointer\n")),
    CONTEXT_OF_OTHER_STRUCT(invalid(TYPE_INFO, "arg#{index} should be `struct {wanted} *`\n")),
    NO_KERNEL_TYPES(invalid(
            TYPE_INFO, "arg#{index} reference type('{type:kind} {name:anon}') candidate matching error: -22\n")),
    NO_KERNEL_TYPE(
            failing(TYPE_INFO, Errno.ENOENT, "arg#{index} reference type('{type:kind} {name:anon}') has no matches\n")),
    AMBIGUOUS_KERNEL_TYPE(
            failing(TYPE_INFO, Errno.ESRCH, "arg#{index} reference type('{type:kind} {name:anon}') is ambiguous\n")),
    MODULE_TYPE(failing(
            TYPE_INFO,
            Errno.EOPNOTSUPP,
            "arg#{index} reference type('{type:kind} {name:anon}') points to kernel module type (unsupported)\n")),
    WITHOUT_PROTOTYPE(invalid(TYPE_INFO, "Global functions need valid BTF\n")),
    TOO_MANY_PARAMETERS(
            invalid(TYPE_INFO, "Global function {function}() with {count} > {limit} args. Buggy compiler.\n")),
    RESULT_NOT_SCALAR(
            invalid(TYPE_INFO, "Global function {function}() doesn't return scalar. Only those are supported.\n")
                    .with(
                            VOID_GLOBAL_FUNCTIONS,
                            "Global function {function}() return value not void or scalar. Only those are supported.\n")),
    TAG_ON_STATIC_FUNCTION(
            failing(TYPE_INFO, Errno.EOPNOTSUPP, "arg#{index} type tag is not supported in static functions\n")),
    UNKNOWN_TAG(failing(TYPE_INFO, Errno.EOPNOTSUPP, "arg#{index} has unsupported set of tags\n")),
    TAG_ON_NON_POINTER(invalid(TYPE_INFO, "arg#{index} has pointer tag, but is not a pointer type\n")
            .without(PARAMETER_TAGS_ARE_CHECKED, "arg#{index} marked as non-null, but is not a pointer type\n")),
    CONTEXT_NOT_A_POINTER(invalid(TYPE_INFO, "arg#{index} type isn't a pointer\n")),
    SEVERAL_TAGS(failing(TYPE_INFO, Errno.EEXIST, "arg#{index} type's tag fetching failure: -17\n")),
    UNSUPPORTED_PARAMETER(invalid(TYPE_INFO, "Arg#{index} type {type:kind} in {function}() is not supported yet.\n")),
    UNTRUSTED_WITH_OTHER_TAGS(invalid(TYPE_INFO, "arg#{index} untrusted cannot be combined with any other tags\n")),
    ARENA_WITH_OTHER_TAGS(invalid(TYPE_INFO, "arg#{index} arena cannot be combined with any other tags\n")),
    UNSUPPORTED_UNTRUSTED_TYPE(invalid(
            TYPE_INFO, "arg#{index} has type {type:kind} '(anon)', but only struct or primitive types are allowed\n")),
    SIZE_UNKNOWN(invalid(
            TYPE_INFO, "arg#{index} reference type('{type:kind} {type:name}') size cannot be determined: -22\n")),
    CONFLICTING_TAGS(invalid(TYPE_INFO, "arg#{index} has invalid combination of tags\n")),
    VOID_EXCEPTION_CALLBACK(invalid(TYPE_INFO, "exception cb cannot return void\n")),
    EXCEPTION_CALLBACK_PARAMETERS(invalid(TYPE_INFO, "exception cb only supports single integer argument\n")),
    TOO_MANY_STACK_ARGUMENTS(failing(
            TYPE_INFO, Errno.EFAULT, "kernel supports at most {limit} parameters, function {function} has {count}\n")),
    GLOBAL_WITH_STACK_ARGUMENTS(
            invalid(TYPE_INFO, "global function {function} has {count} > {limit} args, stack args not supported\n")),
    EXTENSION_WITH_STACK_ARGUMENTS(invalid(TYPE_INFO, "freplace programs with >{limit} args not supported yet\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    SignatureFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
