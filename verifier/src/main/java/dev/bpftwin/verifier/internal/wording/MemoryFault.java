package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.CONTEXT_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.MAP_VALUE_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.MEMORY_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.MISALIGNED;
import static dev.bpftwin.kernel.RejectionKind.NOT_A_POINTER;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.POINTER_ARITHMETIC;
import static dev.bpftwin.kernel.RejectionKind.POINTER_LEAK;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.BUFFER_START_COUNTS_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FETCHING_ATOMICS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NEGATIVE_OFFSETS_ARE_NAMED;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with an access to map values, packets and other memory of a known size. */
public enum MemoryFault implements Fault {
    WRITE_TO_READ_ONLY_MAP(
            denied(READ_ONLY, "write into map forbidden, value_size={extent} off={offset} size={size}\n")),
    READ_FROM_WRITE_ONLY_MAP(
            denied(MAP_VALUE_ACCESS, "read from map forbidden, value_size={extent} off={offset} size={size}\n")),
    LEAK_INTO_MAP(denied(POINTER_LEAK, "R{register} leaks addr into map\n")),
    LEAK_INTO_CONTEXT(denied(POINTER_LEAK, "R{register} leaks addr into ctx\n")),
    WRITE_TO_MAP_KEY(denied(READ_ONLY, "write to change key R{register} not allowed\n")),
    LEAK_INTO_MEMORY(denied(POINTER_LEAK, "R{register} leaks addr into mem\n")),
    LEAK_INTO_FLOW_KEYS(denied(POINTER_LEAK, "R{register} leaks addr into flow keys\n")),
    BEYOND_FLOW_KEYS(denied(MEMORY_ACCESS, "invalid access to flow keys off={offset} size={size}\n")),
    WRITE_TO_PACKET(denied(READ_ONLY, "cannot write into packet\n")),
    LEAK_INTO_PACKET(denied(POINTER_LEAK, "R{register} leaks addr into packet\n")),
    NOT_MEMORY(denied(NOT_A_POINTER, "R{register} invalid mem access '{value}'\n")),
    WRITE_TO_READ_ONLY(denied(READ_ONLY, "R{register} cannot write into {value}\n")),
    NEGATIVE_OFFSET(denied(POINTER_ARITHMETIC, "negative offset {value} ptr R{register} off={offset} disallowed\n")
            .without(
                    NEGATIVE_OFFSETS_ARE_NAMED,
                    "dereference of modified {value} ptr R{register} off={offset} disallowed\n")),
    MODIFIED_POINTER(
            denied(POINTER_ARITHMETIC, "dereference of modified {value} ptr R{register} off={offset} disallowed\n")),
    VARIABLE_OFFSET(denied(POINTER_ARITHMETIC, "variable {value} access var_off={variable} disallowed\n")),
    MISALIGNED_ACCESS(
            denied(MISALIGNED, "misaligned {target}access off {start}{variable}+{fixed}+{offset} size {size}\n")
                    .with(FOLDED_OFFSETS, "misaligned {target}access off {start}{variable}+{offset} size {size}\n")),
    UNBOUNDED(
            denied(MEMORY_ACCESS, "R{register} unbounded memory access, make sure to bounds check any such access\n")),
    OUTSIDE_PACKET(invalid(PACKET_ACCESS, "R{register} offset is outside of the packet\n")),
    NEGATIVE_INDEX(denied(
            MEMORY_ACCESS,
            "R{register} min value is negative, either use unsigned index or do a if (index >=0) check.\n")),
    BEYOND_MAP_KEY(denied(MAP_VALUE_ACCESS, "invalid access to map key, key_size={extent} off={offset} size={size}\n")),
    BEYOND_MAP_VALUE(
            denied(MAP_VALUE_ACCESS, "invalid access to map value, value_size={extent} off={offset} size={size}\n")),
    BEYOND_PACKET(denied(
            PACKET_ACCESS,
            "invalid access to packet, off={offset} size={size}, R{register}(id={id},off={offset},r={extent})\n")),
    BEYOND_CONTEXT(denied(CONTEXT_ACCESS, "invalid access to context, ctx_size={extent} off={offset} size={size}\n")),
    BEYOND_MEMORY(
            denied(MEMORY_ACCESS, "invalid access to memory, mem_size={extent:unsigned} off={offset} size={size}\n")),
    BEFORE_BUFFER(denied(MEMORY_ACCESS, "R{register} invalid {buffer} buffer access: off={offset}, size={size}\n")
            .with(
                    BUFFER_START_COUNTS_POINTER,
                    "R{register} invalid negative {buffer} buffer offset: off={offset}, var_off={pointer}\n")),
    VARIABLE_BUFFER_OFFSET(
            denied(MEMORY_ACCESS, "R{register} invalid variable buffer offset: off={offset}, var_off={variable}\n")),
    VARIOUS_POINTERS(invalid(MEMORY_ACCESS, "same insn cannot be used with different pointers\n")),
    ATOMIC_LOAD_FORBIDDEN(denied(MEMORY_ACCESS, "BPF_ATOMIC loads from R{register} {value} is not allowed\n")),
    ATOMIC_STORE_FORBIDDEN(denied(MEMORY_ACCESS, "BPF_ATOMIC stores into R{register} {value} is not allowed\n")
            .without(FETCHING_ATOMICS, "BPF_XADD stores into R{register} {value} is not allowed\n")),
    UNTRUSTED_NEEDS_PERFMON(
            failing(PRIVILEGE, Errno.EPERM, "{value} access is allowed only to CAP_PERFMON and CAP_SYS_ADMIN\n")),
    PART_OF_JUMP_TARGET(denied(MAP_VALUE_ACCESS, "Invalid read of {size} bytes from insn_array\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    MemoryFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
