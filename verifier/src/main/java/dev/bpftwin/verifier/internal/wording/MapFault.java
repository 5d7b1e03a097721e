package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.MAP_VALUE_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.kernel.RejectionKind.SLEEPING;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCK_RULES_BY_PROGRAM_TYPE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAP_LIMIT_MESSAGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MORE_SLEEPABLE_MAPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLEEPABLE_MESSAGE_NAMES_STORAGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNIFORM_BUG_REPORTS;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with the maps that a program names, or passes to a call. */
public enum MapFault implements Fault {
    VARIOUS_MAPS(invalid(MAP_USE, "tail_call abusing map_ptr\n")),
    NOT_ITERABLE(failing(MAP_USE, Errno.ENOTSUPP, "callback function not allowed for map\n")),
    CHANGES_READ_ONLY_MAP(denied(READ_ONLY, "write into map forbidden\n")),
    NOT_A_PROGRAM_ARRAY(invalid(MAP_USE, "kernel subsystem misconfigured verifier\n")
            .with(UNIFORM_BUG_REPORTS, "expected prog array map for tail call")),
    SOCKMAP_VALUE_MISUSED(invalid(MAP_USE, "invalid arg_type for sockmap/sockhash\n")),
    TASK_WORK_OF_OTHER_MAP(invalid(
            MAP_USE, "bpf_task_work pointer in R2 map_uid={own} doesn't match map pointer in R3 map_uid={given}\n")),
    WORKQUEUE_OF_OTHER_MAP(invalid(
            MAP_USE, "workqueue pointer in R1 map_uid={own} doesn't match map pointer in R2 map_uid={given}\n")),
    TIMER_OF_OTHER_MAP(
            invalid(MAP_USE, "timer pointer in R1 map_uid={own} doesn't match map pointer in R2 map_uid={given}\n")),
    INDEX_WITHOUT_FD_ARRAY(failing(MAP_USE, Errno.EPROTO, "fd_idx without fd_array is invalid\n")),
    DIRECT_OFFSET_TOO_LARGE(invalid(MAP_VALUE_ACCESS, "direct value offset of {offset} is not allowed\n")),
    NO_DIRECT_ACCESS(invalid(MAP_USE, "no direct value access support for this map type\n")),
    DIRECT_ACCESS_OUTSIDE_VALUE(
            invalid(MAP_VALUE_ACCESS, "invalid access to map value pointer, value_size={valueSize} off={offset}\n")),
    TOO_MANY_MAPS(failing(MAP_USE, Errno.E2BIG, "")
            .with(MAP_LIMIT_MESSAGE, "The total number of maps per program has reached the limit of {limit}\n")),
    STRUCT_OPS_IN_PROGRAM(invalid(MAP_USE, "bpf_struct_ops map cannot be used in prog\n")),
    TWO_CGROUP_STORAGES(failing(MAP_USE, Errno.EBUSY, "only one cgroup storage of each type is allowed\n")),
    GRAPH_IN_TRACING(invalid(MAP_USE, "tracing progs cannot use bpf_{list_head,rb_root} yet\n")),
    LOCK_IN_SOCKET_FILTER(invalid(MAP_USE, "socket filter progs cannot use bpf_spin_lock yet\n")
            .without(LOCK_RULES_BY_PROGRAM_TYPE, "tracing progs cannot use bpf_spin_lock yet\n")),
    LOCK_IN_TRACING(invalid(MAP_USE, "tracing progs cannot use bpf_spin_lock yet\n")),
    LOCK_IN_SLEEPABLE(invalid(MAP_USE, "sleepable progs cannot use bpf_spin_lock yet\n")),
    TIMER_IN_TRACING(invalid(MAP_USE, "tracing progs cannot use bpf_timer yet\n")),
    WORKQUEUE_IN_TRACING(invalid(MAP_USE, "tracing progs cannot use bpf_wq yet\n")),
    NOT_FOR_SLEEPABLE(invalid(SLEEPING, "Sleepable programs can only use array, hash, and ringbuf maps\n")
            .with(
                    SLEEPABLE_MESSAGE_NAMES_STORAGE,
                    "Sleepable programs can only use array, hash, ringbuf and local storage maps\n")
            .without(MORE_SLEEPABLE_MAPS, "Sleepable programs can only use array and hash maps\n")),
    TWO_ARENAS(failing(MAP_USE, Errno.EBUSY, "Only one arena per program\n")),
    ARENA_NEEDS_CAPABILITIES(failing(PRIVILEGE, Errno.EPERM, "CAP_BPF and CAP_PERFMON are required to use arena\n")),
    ARENA_WITHOUT_ADDRESS(invalid(MAP_USE, "arena's user address must be set via map_extra or mmap()\n")),
    SOCKMAP_CHANGE_FORBIDDEN(invalid(
            MAP_USE,
            "cannot update sockmap in this context\ncannot pass map_type {type} into func bpf_{helper}#{id}\n")),
    WRONG_MAP_TYPE(invalid(MAP_USE, "cannot pass map_type {type} into func bpf_{helper}#{id}\n")),
    ALLOCATION_IN_PERF_EVENT(invalid(MAP_USE, "perf_event programs can only use preallocated hash map\n")),
    ALLOCATION_IN_TRACING(invalid(MAP_USE, "trace type programs can only use preallocated hash map\n")),
    ALLOCATION_IN_SLEEPABLE(invalid(SLEEPING, "Sleepable programs can only use preallocated hash maps\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    MapFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
