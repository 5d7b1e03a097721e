package dev.bpftwin.verifier.internal.wording;

import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.verdict.Report.failing;
import static dev.bpftwin.verifier.internal.verdict.Report.invalid;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Report;

/** What may be wrong with a program's function info and line info. */
public enum BtfInfoFault implements Fault {
    TWO_EXCEPTION_CALLBACKS(failing(TYPE_INFO, Errno.EEXIST, "multiple exception callback tags for main subprog\n")),
    EXCEPTION_CALLBACK_NOT_IN_BTF(
            failing(TYPE_INFO, Errno.ENOENT, "exception callback '{name}' could not be found in BTF\n")),
    EXCEPTION_CALLBACK_NOT_GLOBAL(invalid(TYPE_INFO, "exception callback '{name}' must have global linkage\n")),
    EXCEPTION_CALLBACK_WITHOUT_INFO(invalid(TYPE_INFO, "exception callback type id not found in func_info\n")),
    EXCEPTION_CALLBACK_IS_MAIN(invalid(TYPE_INFO, "invalid exception callback insn_off in func_info: 0\n")),
    EARLY_RETURN_WITHOUT_BTF(invalid(TYPE_INFO, "{what} is not allowed in subprogs without BTF\n")),
    FUNCTION_COUNT_DIFFERS(invalid(TYPE_INFO, "number of funcs in func_info doesn't match number of subprogs\n")),
    FUNCTION_STARTS_DIFFER(invalid(TYPE_INFO, "func_info BTF section doesn't match subprog layout in BPF program\n")),
    EARLY_RETURN_OF_NON_INT(invalid(TYPE_INFO, "{what} is only allowed in functions that return 'int'.\n")),
    FIRST_FUNCTION_NOT_AT_START(invalid(TYPE_INFO, "nonzero insn_off {start} for the first func info record")),
    FUNCTIONS_OUT_OF_ORDER(
            invalid(TYPE_INFO, "same or smaller insn offset ({start}) than previous func info record ({previous})")),
    INVALID_FUNCTION_TYPE(invalid(TYPE_INFO, "invalid type id {id} in func info")),
    LINES_OUT_OF_ORDER(
            invalid(TYPE_INFO, "Invalid line_info[{index}].insn_off:{at} (prev_offset:{previous} prog->len:{size})\n")),
    LINE_WITHIN_INSTRUCTION(invalid(TYPE_INFO, "Invalid insn code at line_info[{index}].insn_off\n")),
    INVALID_LINE_STRINGS(invalid(TYPE_INFO, "Invalid line_info[{index}].line_off or .file_name_off\n")),
    FUNCTION_WITHOUT_LINE(invalid(TYPE_INFO, "missing bpf_line_info for func#{index}\n")),
    LAST_FUNCTIONS_WITHOUT_LINES(
            invalid(TYPE_INFO, "missing bpf_line_info for {count} funcs starting from func#{index}\n"));

    @SuppressWarnings("ImmutableEnumChecker") // A record of immutable parts.
    private final Report report;

    BtfInfoFault(Report report) {
        this.report = report;
    }

    @Override
    public Report report() {
        return report;
    }
}
