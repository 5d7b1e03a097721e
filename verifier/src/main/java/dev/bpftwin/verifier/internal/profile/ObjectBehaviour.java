package dev.bpftwin.verifier.internal.profile;

/** How kernels differ in all but the checks of instructions: logs, BTF, maps and attach targets. */
public enum ObjectBehaviour implements Behaviour {
    ROTATING_LOG("6.4", "A log that does not fit keeps its end, may have any size, and reports the size it needs."),
    ALLOCATED_OBJECTS(
            "6.2", "Programs allocate structs of their own, with lists, trees and kptrs, and special fields may nest."),
    ATTRIBUTE_TAGS("6.15", "A type tag or declaration tag may stand for a compiler attribute."),
    PRINTABLE_SECTION_NAMES("6.9", "The name of a data section may hold any printable character."),
    ENUM_MEMBERS_OF_OWN_SIZE(
            "7.4 6.12.121 6.1.194", "In a struct with bitfields, an enum takes its own size and not that of an int."),
    WORKQUEUE_FIELDS("6.10", "A map value may hold a bpf_wq."),
    UPTR_FIELDS("6.13", "A task storage value may hold a pointer to user memory."),
    RESILIENT_LOCK_FIELDS("6.15", "A value may hold a bpf_res_spin_lock."),
    TASK_WORK_FIELDS("6.18", "A map value may hold a bpf_task_work."),
    UNIQUE_REFCOUNT("7.3 6.12.114", "A struct may hold only one bpf_refcount."),
    UNIQUE_FIELDS_ACROSS_NESTING("7.3 6.12.110", "A second lock or timer is refused in a nested struct too."),
    BOUNDED_OWNERSHIP_DEPTH(
            "7.3 6.12.112", "Chains of ownership, through kptrs too, may be 8 structs long and no longer."),
    TOKENS("6.9", "Commands take a token that delegates capabilities."),
    MAP_PRIVILEGE_AFTER_ATTRIBUTES(
            "6.5",
            "Creating a map checks capabilities after the basic attributes, and CAP_SYS_ADMIN stands in for CAP_NET_ADMIN."),
    UNPRIVILEGED_FREEZE("6.5", "Whoever may write a map may freeze it, without CAP_BPF."),
    LOCKS_IN_INNER_MAPS("6.2", "The maps within a map of maps may hold a spin lock."),
    HASH_KEY_CHECKED_LAST(
            "7.3 6.12.112", "A hash map whose key has no type is refused after its special fields are checked."),
    INNER_PER_CPU_ARRAYS_OF_ONE_SIZE(
            "7.3 6.18.44", "The per-CPU arrays within a map of maps must have as many entries as its template."),
    SMALL_TRIE_NODES("6.13", "The values of a prefix trie may be 16 bytes larger."),
    BOUNDED_SOCKMAP("7.3 6.12.112 6.1.189", "A socket map has fewer than 2^31 entries."),
    BOUNDED_QUEUES("7.3 6.12.117 6.1.193", "A queue or stack holds less than 4 GiB."),
    DEVICE_BOUND_FLAG("6.3", "A load may carry BPF_F_XDP_DEV_BOUND_ONLY."),
    REGISTER_INVARIANTS_FLAG("6.8", "A load may carry BPF_F_TEST_REG_INVARIANTS."),
    NETFILTER_PROGRAMS("6.4", "There are netfilter programs."),
    LIRC_WITHOUT_NET_ADMIN("6.5", "An infrared decoder loads without CAP_NET_ADMIN."),
    UNIX_SOCKET_HOOKS("6.7", "Socket address programs attach to Unix sockets."),
    TAIL_CALLS_SHARE_ATTACH_TYPE(
            "6.18 6.12.53 6.1.156", "Programs that share a program array must expect the same attach type."),
    TAIL_CALLERS_SHARE_STORAGE(
            "7.3 6.12.97 6.1.178",
            "A program that makes tail calls must use the cgroup storage of the array's owner, if that has any."),
    MAIN_FUNCTION_COUNTS_AS_TAIL_CALLER(
            "6.12", "A tail call in the main function, and not just in another, marks a program as making tail calls."),
    NO_EXTENSIONS_IN_PROGRAM_ARRAYS("6.13 6.12.5 6.1.191", "An extension cannot be put into a program array."),
    EXTENSIONS_OWN_AS_THEIR_TARGET(
            "7.4 6.1.195", "An extension uses a program array with the attach type of the program that it extends."),
    SLEEPABLE_BY_ATTACH_TYPE(
            "6.3", "Programs for struct_ops may be sleepable, and those for typed tracepoints may not."),
    CGROUP_LSM_NEVER_SLEEPS("7.3 6.12.114 6.1.191", "A security hook program for a cgroup may not be sleepable."),
    REGISTERED_STRUCT_OPS("6.9", "Modules define struct_ops types, and their maps take flags."),
    TRUSTED_ITERATOR_ARGUMENTS(
            "6.8", "The iterators over tasks, cgroups, maps and TCP and UDP sockets pass trusted pointers."),
    TRACEPOINT_TEMPLATES("6.12", "A typed tracepoint takes its prototype from the function that implements it."),
    TRACING_OF_TRACING("6.8", "A tracing program may attach to another, one level deep."),
    UNION_ARGUMENTS("6.18", "A function that takes a small union by value can be traced."),
    NO_WIDE_RESULTS("7.3 6.12.114", "A function that returns over 8 bytes takes no fexit or fmod_ret program."),
    DENIALS_NAME_THE_FUNCTION("6.17", "The log names a function that may not be traced."),
    EXTENSIONS_KEEP_PACKETS(
            "6.13 6.12.25", "An extension may move packet data only if the function that it replaces does."),
    EXTENSIONS_KEEP_AWAKE("6.15", "An extension may sleep only if the function that it replaces does."),
    NO_EXTENSION_OF_WRITABLE_TRACEPOINTS(
            "7.4 6.12.119 6.1.194", "A writable raw tracepoint program cannot be extended."),
    NO_EXTENSION_OF_TYPED_CONTEXTS("7.4 6.1.195", "No tracing, LSM or struct_ops program can be extended.");

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Releases releases;

    private final String description;

    ObjectBehaviour(String releases, String description) {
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
