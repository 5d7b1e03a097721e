package dev.bpftwin.verifier.internal.profile;

/** How kernels differ in what programs may do with their context and with kernel objects. */
public enum AccessBehaviour implements Behaviour {
    TRUSTED_POINTERS(
            "6.12",
            "Pointers to kernel objects carry trust: arguments of hooks have it, and fields keep it if they are on a list."),
    UNTRUSTED_UNION_FIELDS(
            "6.12", "A pointer that is read from a union is untrusted, and a read may span the members of one."),
    WALK_SKIPS_MODIFIERS(
            "6.12",
            "An access may reach into an array whose element type is a typedef of a struct, or a qualified one."),
    UNTRUSTED_MEMORY(
            "6.18",
            "A field that points to anything but a struct is read as untrusted memory, and no longer as a number."),
    NO_UNTRUSTED_WRITES("7.3 6.12.114", "Nothing may be written through an untrusted pointer."),
    NO_ALLOCATED_FLEXIBLE_ARRAYS(
            "7.3 6.12.114", "The flexible array at the end of an allocated object is out of bounds."),
    ATTRIBUTE_TYPE_TAGS(
            "6.18", "A type tag that stands for a compiler attribute is not taken for `user`, `percpu` or `rcu`."),
    READS_BYPASS_WRITE_RULES("6.12", "The rules of `bpf_dummy_ops` for kernel objects apply to writes alone."),
    FLEXIBLE_INTEGER_ARRAYS(
            "6.12 6.1.189", "The numbers in a flexible array at the end of a kernel object may be read."),
    READ_ONLY_LSM_CONTEXT("7.4 6.12.119 6.1.193", "An LSM program may not write to its context."),
    UNION_ARGUMENTS("6.18", "A program may read an argument that its target takes as a union by value."),
    WHOLE_POINTER_ARGUMENTS(
            "6.18 6.12.6", "A pointer argument of a traced function must be read with all of its 8 bytes."),
    QUALIFIED_VOID_ARGUMENTS("6.18", "A `const void *` argument of a traced function can be read, as a number."),
    NULLABLE_ARGUMENTS(
            "6.12",
            "Arguments of tracepoints that are known to be null at times, and those named `__nullable`, need a check."),
    DECLARED_SCHEDULER_ARGUMENTS(
            "6.18", "The nullable tasks of `sched_ext_ops` are declared like any other struct_ops argument."),
    CONTEXT_PROJECTIONS(
            "6.12",
            "A `struct sk_buff *` or `struct xdp_buff *` parameter stands for the context; an anonymous struct never does."),
    TAGGED_PARAMETERS("6.12", "Parameters of global functions may have `arg:` tags, and may be dynptrs."),
    UNTRUSTED_PARAMETERS("6.18", "A parameter of a global function may be tagged `arg:untrusted`."),
    LSM_RETURN_RANGES("6.12", "An LSM program must return what its hook allows: an error or 0, or a boolean."),
    STRUCT_OPS_RETURN_OBJECTS(
            "6.18", "A struct_ops program that returns a pointer must return a reference to that type, or null."),
    WHOLE_TCP_COUNTERS(
            "7.3 6.12.112 6.1.189",
            "The upper half of a 64-bit counter of `bpf_tcp_sock` is refused like any bad access."),
    ACCESS_BUG_REPORTS(
            "6.18", "An access that the verifier allows and cannot carry out is reported as a `verifier bug`.");

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Releases releases;

    private final String description;

    AccessBehaviour(String releases, String description) {
        this.releases = Releases.parse(releases);
        this.description = description;
    }

    @Override
    public Releases releases() {
        return releases;
    }

    @Override
    public String description() {
        return description;
    }
}
