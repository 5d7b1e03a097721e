package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.CONTROL_FLOW;
import static dev.bpftwin.kernel.RejectionKind.MALFORMED_INSTRUCTION;
import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.PACKET_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.PRIVILEGE;
import static dev.bpftwin.kernel.RejectionKind.READ_ONLY;
import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.kernel.RejectionKind.UNINITIALIZED_REGISTER;
import static dev.bpftwin.kernel.RejectionKind.UNSUPPORTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_MAY_GOTO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FUNCTION_SYMBOLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MODULE_TYPES;
import static dev.bpftwin.verifier.internal.verdict.Report.denied;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with one instruction by itself: its opcode, its registers, and what a 16-byte load names. */
public enum InstructionFault implements Fault {
    SIGNED_ARENA_LOAD(
            failing(UNSUPPORTED, Errno.EOPNOTSUPP, "sign extending loads from arena are not supported yet\n")),
    INVALID_SYMBOL_ID(failing(TYPE_INFO, Errno.ENOENT, "ldimm64 insn specifies invalid btf_id {id}.\n")),
    NOT_A_SYMBOL(invalid(TYPE_INFO, "pseudo btf_id {id} in ldimm64 isn't KIND_VAR.\n")
            .with(FUNCTION_SYMBOLS, "pseudo btf_id {id} in ldimm64 isn't KIND_VAR or KIND_FUNC\n")),
    SYMBOL_WITHOUT_ADDRESS(
            failing(TYPE_INFO, Errno.ENOENT, "ldimm64 failed to find the address for kernel symbol '{symbol}'.\n")),
    SYMBOL_WITHOUT_KERNEL_BTF(invalid(
            UNSUPPORTED, "kernel is missing BTF, make sure CONFIG_DEBUG_INFO_BTF=y is specified in Kconfig.\n")),
    INVALID_MODULE_BTF(invalid(TYPE_INFO, "invalid module BTF object FD specified.\n")
            .without(MODULE_TYPES, "reserved field (insn[1].imm) is used in pseudo_btf_id ldimm64 insn.\n")),
    SYMBOL_NEEDS_PERFMON(
            failing(PRIVILEGE, Errno.EPERM, "access to '{symbol}' is allowed only to CAP_PERFMON and CAP_SYS_ADMIN\n")),
    SYMBOL_SIZE_UNKNOWN(invalid(TYPE_INFO, "ldimm64 unable to resolve the size of type '{type}': -22\n")),
    UNKNOWN_OPCODE(invalid(MALFORMED_INSTRUCTION, "unknown opcode {code:byte}\n")),
    INCOMPLETE_WIDE_LOAD(invalid(MALFORMED_INSTRUCTION, "invalid bpf_ld_imm64 insn\n")),
    UNKNOWN_WIDE_LOAD(invalid(MALFORMED_INSTRUCTION, "unrecognized bpf_ld_imm64 insn\n")),
    READS_UNINITIALIZED(denied(UNINITIALIZED_REGISTER, "R{register} !read_ok\n")),
    WRITES_FRAME_POINTER(denied(READ_ONLY, "frame pointer is read only\n")),
    INVALID_REGISTER(invalid(MALFORMED_INSTRUCTION, "R{register} is invalid\n")),
    CAST_BETWEEN_OTHER_SPACES(
            invalid(MALFORMED_INSTRUCTION, "addr_space_cast insn can only convert between address space 1 and 0\n")),
    CAST_WITHOUT_ARENA(
            invalid(MAP_USE, "addr_space_cast insn can only be used in a program that has an associated arena\n")),
    INVALID_MAY_GOTO(invalid(MALFORMED_INSTRUCTION, "invalid may_goto off {offset} imm {imm}\n")
            .with(EMPTY_MAY_GOTO, "invalid may_goto imm {imm}\n")),
    UNKNOWN_ATOMIC(invalid(MALFORMED_INSTRUCTION, "BPF_ATOMIC uses invalid atomic opcode {imm:byte}\n")),
    NARROW_ATOMIC(invalid(MALFORMED_INSTRUCTION, "invalid atomic operand size\n")),
    CALLBACK_WITHOUT_INFO(invalid(TYPE_INFO, "missing btf func_info\n")),
    CALLBACK_NOT_STATIC(invalid(TYPE_INFO, "callback function not static\n")),
    CALLBACK_IS_MAIN(invalid(CONTROL_FLOW, "callback function cannot be the main program\n")),
    LD_ABS_FORBIDDEN(invalid(PACKET_ACCESS, "BPF_LD_[ABS|IND] instructions not allowed for this program type\n")),
    LD_ABS_WITHOUT_CONTEXT(invalid(PACKET_ACCESS, "at the time of BPF_LD_ABS|IND R6 != pointer to skb\n")),
    HALF_OF_WIDE_LOAD(invalid(CONTROL_FLOW, "invalid BPF_LD_IMM insn\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    InstructionFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
