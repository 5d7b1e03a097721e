package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.ATTACH_TARGET;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FUNCTION_SESSIONS;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** Why an extension cannot replace a function. */
public enum ExtensionFault implements Fault {
    OF_KERNEL_FUNCTION(invalid(ATTACH_TARGET, "Cannot replace kernel functions\n")),
    WITHOUT_BTF(invalid(ATTACH_TARGET, "Program extension requires BTF\n")),
    OTHER_ARGUMENT_COUNT(invalid(ATTACH_TARGET, "{ours}() has {count} args while {theirs}() has {otherCount} args\n")),
    OTHER_RESULT_TYPE(invalid(
            ATTACH_TARGET, "Return type {type:kind} of {ours}() doesn't match type {otherType:kind} of {theirs}()\n")),
    OTHER_ARGUMENT_TYPE(
            invalid(ATTACH_TARGET, "arg{index} in {ours}() is {type:kind} while {theirs}() has {otherType:kind}\n")),
    OTHER_ARGUMENT_SIZE(
            invalid(ATTACH_TARGET, "arg{index} in {ours}() has size {size} while {theirs}() has {otherSize}\n")),
    OTHER_CONTEXT(invalid(
            ATTACH_TARGET, "arg{index} {ours}(struct {ourStruct} *) doesn't match {theirs}(struct {theirStruct} *)\n")),
    NOT_GLOBAL(invalid(ATTACH_TARGET, "{function}() is not a global function\n")),
    UNRECOGNIZED_ARGUMENT(invalid(ATTACH_TARGET, "arg{index} in {function}() has unrecognized type\n")),
    ARGUMENT_NOT_CONTEXT(invalid(ATTACH_TARGET, "arg{index} in {function}() is not a pointer to context\n")),
    OF_EXCEPTION_CALLBACK(invalid(ATTACH_TARGET, "Extension programs cannot attach to exception callback\n")),
    OF_STATIC_FUNCTION(invalid(ATTACH_TARGET, "Cannot replace static functions\n")),
    OF_WRITABLE_TRACEPOINT(invalid(ATTACH_TARGET, "Cannot extend a writable raw tracepoint program\n")),
    CHANGES_PACKET(invalid(ATTACH_TARGET, "Extension program changes packet data, while original does not\n")),
    MAY_SLEEP(invalid(ATTACH_TARGET, "Extension program may sleep, while original does not\n")),
    OF_TYPED_CONTEXT(invalid(ATTACH_TARGET, "Cannot extend tracing, LSM and struct_ops programs\n")),
    OF_FENTRY_OR_FEXIT(invalid(ATTACH_TARGET, "Cannot extend fentry/fexit\n")
            .with(FUNCTION_SESSIONS, "Cannot extend fentry/fexit/fsession\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    ExtensionFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
