package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.LOCKING;
import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALL_MESSAGES_NAME_NEW_FORMS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PERCPU_KPTRS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_TRAVERSAL;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with allocated objects, and the lists and trees that own them. */
public enum GraphFault implements Fault {
    ROOT_NOT_IN_OWNER(invalid(SPECIAL_FIELD, "{register:arg} expected pointer to map value or allocated object\n")),
    OTHER_LOCK_HELD(
            invalid(
                    LOCKING,
                    "held lock and object are not in the same allocation\nbpf_spin_lock at off={offset} must be held for {field}\n")),
    LOCK_NOT_HELD(invalid(LOCKING, "bpf_spin_lock at off={offset} must be held for {field}\n")),
    NOT_ALLOCATED(invalid(SPECIAL_FIELD, "{register:arg} expected pointer to allocated object\n")),
    NODE_OF_OTHER_TYPE(
            invalid(
                    SPECIAL_FIELD,
                    "operation on {root} expects arg#1 {node} at offset={expected} in struct {element}, but arg is at offset={offset} in struct {given}\n")),
    NODE_AT_OTHER_OFFSET(invalid(
            SPECIAL_FIELD, "arg#1 offset={offset}, but expected {node} at offset={expected} in struct {element}\n")),
    NODE_NEITHER_HELD_NOR_IN_TREE(
            invalid(SPECIAL_FIELD, "{function} can only take non-owning or refcounted bpf_rb_node pointer\n")),
    NODE_NOT_IN_TREE(invalid(SPECIAL_FIELD, "rbtree_remove node input must be non-owning ref\n")),
    TREE_USED_IN_COMPARATOR(invalid(SPECIAL_FIELD, "rbtree_remove not allowed in rbtree cb\n")
            .with(TREE_TRAVERSAL, "{function} not allowed in rbtree cb\n")),
    NOT_REFERENCED(invalid(SPECIAL_FIELD, "allocated object must be referenced\n")),
    NO_FIELD_AT_OFFSET(invalid(SPECIAL_FIELD, "{field} not found at offset={offset:unsigned}\n")),
    NEEDS_PERCPU_DROP(invalid(SPECIAL_FIELD, "{register:arg} expected for bpf_percpu_obj_drop_impl()\n")
            .with(CALL_MESSAGES_NAME_NEW_FORMS, "{register:arg} expected for bpf_percpu_obj_drop()\n")),
    NEEDS_PLAIN_DROP(invalid(SPECIAL_FIELD, "{register:arg} expected for bpf_obj_drop_impl()\n")
            .with(CALL_MESSAGES_NAME_NEW_FORMS, "{register:arg} expected for bpf_obj_drop()\n")),
    UNSAFE_DROP_IN_TRACING(
            invalid(SPECIAL_FIELD, "{function} cannot be used in tracing programs on types with NMI unsafe fields\n")),
    NOT_AN_OBJECT(invalid(SPECIAL_FIELD, "{register:arg} is neither owning or non-owning ref\n")),
    NO_REFCOUNT(invalid(SPECIAL_FIELD, "{register:arg} doesn't point to a type with bpf_refcount field\n")),
    ACQUIRING_DISABLED(invalid(SPECIAL_FIELD, "bpf_refcount_acquire calls are disabled for now\n")),
    RELEASED_BETWEEN_NODES(
            invalid(
                    SPECIAL_FIELD,
                    "R{register} must have zero offset when passed to release func\nNo graph node or root found at R{register} type:{type} off:{offset}\n")),
    TYPE_ID_TOO_LARGE(invalid(SPECIAL_FIELD, "local type ID argument must be in range [0, U32_MAX]\n")),
    ALLOCATES_WITHOUT_BTF(invalid(SPECIAL_FIELD, "bpf_obj_new/bpf_percpu_obj_new requires prog BTF\n")
            .without(PERCPU_KPTRS, "bpf_obj_new requires prog BTF\n")),
    ALLOCATES_NON_STRUCT(invalid(SPECIAL_FIELD, "bpf_obj_new/bpf_percpu_obj_new type ID argument must be of a struct\n")
            .without(PERCPU_KPTRS, "bpf_obj_new type ID argument must be of a struct\n")),
    PERCPU_TOO_LARGE(invalid(SPECIAL_FIELD, "bpf_percpu_obj_new type size ({size}) is greater than {limit}\n")),
    PERCPU_NOT_PLAIN(invalid(SPECIAL_FIELD, "bpf_percpu_obj_new type ID argument must be of a struct of scalars\n")),
    PERCPU_WITH_SPECIAL_FIELDS(
            invalid(SPECIAL_FIELD, "bpf_percpu_obj_new type ID argument must not contain special fields\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    GraphFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
