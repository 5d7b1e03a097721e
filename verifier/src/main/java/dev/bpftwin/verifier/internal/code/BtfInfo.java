package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.kernel.RejectionKind.TYPE_INFO;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EXCEPTIONS;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.List;

/** Checks a request's function info and line info against its BTF and its instructions. */
public final class BtfInfo {
    private static final String EXCEPTION_TAG = "exception_callback:";

    private final Program program;
    private final List<FunctionInfo> functions;
    private final List<LineInfo> lines;
    private final boolean early;

    public BtfInfo(Program program) {
        this.program = program;
        functions = program.request().functions();
        lines = program.request().lines();
        early = program.profile().has(EXCEPTIONS);
    }

    /** The kernel looks at a program's BTF only if some info refers to it. */
    public boolean isPresent() {
        return !functions.isEmpty() || !lines.isEmpty();
    }

    private Btf btf() {
        LoadedBtf loaded = program.btf();
        if (loaded == null || loaded.isKernel()) {
            throw Refusal.silent(TYPE_INFO, loaded == null ? Errno.EINVAL : Errno.EACCES);
        }
        return loaded.btf();
    }

    /** Does what needs no layout, where the layout itself depends on it. */
    public void checkBeforeLayout() {
        if (early && isPresent()) {
            Btf btf = btf();
            for (int i = 0; i < functions.size(); i++) {
                checkOrder(i);
                function(btf, i);
            }
        }
    }

    /** Returns the first instruction of the exception callback that the main function is tagged with, or 0. */
    int exceptionCallbackStart() {
        if (!early || functions.isEmpty()) {
            return 0;
        }
        Btf btf = btf();
        String name = null;
        for (int id = 1; id < btf.typeCount(); id++) {
            if (btf.kind(id) == BtfKind.DECL_TAG
                    && btf.type(id) instanceof BtfType.DeclTag tag
                    && tag.target() == functions.get(0).typeId()
                    && tag.component() == -1
                    && tag.name().startsWith(EXCEPTION_TAG)) {
                if (name != null) {
                    throw Refusal.of(TYPE_INFO, Errno.EEXIST, "multiple exception callback tags for main subprog\n");
                }
                name = tag.name().substring(EXCEPTION_TAG.length());
            }
        }
        return name == null ? 0 : startOfExceptionCallback(btf, name);
    }

    private int startOfExceptionCallback(Btf btf, String name) {
        int id = btf.find(name, BtfKind.FUNC)
                .orElseThrow(() -> Refusal.of(
                        TYPE_INFO, Errno.ENOENT, "exception callback '%s' could not be found in BTF\n", name));
        if (((BtfType.Func) btf.type(id)).linkage() != BtfType.Func.GLOBAL) {
            throw Refusal.invalid(TYPE_INFO, "exception callback '%s' must have global linkage\n", name);
        }
        int start = functions.stream()
                .filter(info -> info.typeId() == id)
                .mapToInt(FunctionInfo::instruction)
                .max()
                .orElseThrow(() -> Refusal.invalid(TYPE_INFO, "exception callback type id not found in func_info\n"));
        if (start == 0) {
            throw Refusal.invalid(TYPE_INFO, "invalid exception callback insn_off in func_info: 0\n");
        }
        return start;
    }

    /** Checks the rest, and gives the functions their types and the listing its lines. */
    public void apply(Listing listing, Subprograms subprograms) {
        Btf btf = isPresent() ? btf() : null;
        if (btf == null || functions.isEmpty()) {
            for (Subprogram subprogram : subprograms.all()) {
                forbidEarlyReturn(subprogram, "is not allowed in subprogs without BTF");
            }
        } else {
            applyFunctions(btf, subprograms);
        }
        if (btf != null && !lines.isEmpty()) {
            checkLines(btf, listing, subprograms.all());
            listing.useLines(lines, btf);
        }
    }

    private void applyFunctions(Btf btf, Subprograms subprograms) {
        if (functions.size() != subprograms.all().size()) {
            throw Refusal.invalid(TYPE_INFO, "number of funcs in func_info doesn't match number of subprogs\n");
        }
        for (Subprogram subprogram : subprograms.all()) {
            checkOrder(subprogram.index);
            if (functions.get(subprogram.index).instruction() != subprogram.start) {
                throw Refusal.invalid(TYPE_INFO, "func_info BTF section doesn't match subprog layout in BPF program\n");
            }
            BtfType.Func func = function(btf, subprogram.index);
            subprogram.typeId = functions.get(subprogram.index).typeId();
            subprogram.name = func.name();
            subprogram.global = func.linkage() == BtfType.Func.GLOBAL;
            BtfType result = btf.underlying(((BtfType.Prototype) btf.type(func.prototype())).returnType());
            if (!(result instanceof BtfType.Enumeration
                    || (result instanceof BtfType.Int number && number.size() <= 8))) {
                forbidEarlyReturn(subprogram, "is only allowed in functions that return 'int'.");
            }
        }
    }

    private static void forbidEarlyReturn(Subprogram subprogram, String why) {
        if (subprogram.index > 0 && (subprogram.hasLdAbs || subprogram.tailCalls)) {
            throw Refusal.invalid(TYPE_INFO, "%s %s\n", subprogram.hasLdAbs ? "LD_ABS" : "tail_call", why);
        }
    }

    private void checkOrder(int i) {
        long start = Integer.toUnsignedLong(functions.get(i).instruction());
        if (i == 0 && start != 0) {
            throw Refusal.invalid(TYPE_INFO, "nonzero insn_off %d for the first func info record", start);
        }
        long previous =
                i == 0 ? -1 : Integer.toUnsignedLong(functions.get(i - 1).instruction());
        if (start <= previous) {
            throw Refusal.invalid(
                    TYPE_INFO, "same or smaller insn offset (%d) than previous func info record (%d)", start, previous);
        }
    }

    private BtfType.Func function(Btf btf, int i) {
        int id = functions.get(i).typeId();
        if (btf.hasType(id) && btf.type(id) instanceof BtfType.Func func) {
            return func;
        }
        throw Refusal.invalid(TYPE_INFO, "invalid type id %d in func info", id);
    }

    private void checkLines(Btf btf, Listing listing, List<Subprogram> subprograms) {
        int covered = 0;
        long previous = 0;
        for (int i = 0; i < lines.size(); i++) {
            LineInfo line = lines.get(i);
            long at = Integer.toUnsignedLong(line.instruction());
            if ((i > 0 && at <= previous) || at >= listing.size()) {
                throw Refusal.invalid(
                        TYPE_INFO,
                        "Invalid line_info[%d].insn_off:%d (prev_offset:%d prog->len:%d)\n",
                        i,
                        at,
                        previous,
                        listing.size());
            }
            if (listing.at(line.instruction()).code() == 0) {
                throw Refusal.invalid(TYPE_INFO, "Invalid insn code at line_info[%d].insn_off\n", i);
            }
            if (!btf.hasString(line.textOffset()) || !btf.hasString(line.fileNameOffset())) {
                throw Refusal.invalid(TYPE_INFO, "Invalid line_info[%d].line_off or .file_name_off\n", i);
            }
            if (covered < subprograms.size() && subprograms.get(covered).start <= at) {
                if (subprograms.get(covered).start < at) {
                    throw Refusal.invalid(TYPE_INFO, "missing bpf_line_info for func#%d\n", covered);
                }
                covered++;
            }
            previous = at;
        }
        if (covered < subprograms.size()) {
            throw Refusal.invalid(
                    TYPE_INFO,
                    "missing bpf_line_info for %d funcs starting from func#%d\n",
                    subprograms.size() - covered,
                    covered);
        }
    }
}
