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
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.BtfInfoFault;
import dev.bpftwin.verifier.internal.wording.Phrase;
import java.util.List;

/**
 * Checks a request's function info and line info against its BTF and its instructions. Predicts
 * {@code check_btf_info_early}, {@code check_btf_func} and {@code check_btf_line}.
 */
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
                    throw BtfInfoFault.TWO_EXCEPTION_CALLBACKS.refusal();
                }
                name = tag.name().substring(EXCEPTION_TAG.length());
            }
        }
        return name == null ? 0 : startOfExceptionCallback(btf, name);
    }

    private int startOfExceptionCallback(Btf btf, String name) {
        int id = btf.find(name, BtfKind.FUNC)
                .orElseThrow(() -> BtfInfoFault.EXCEPTION_CALLBACK_NOT_IN_BTF.refusal(name));
        if (((BtfType.Func) btf.type(id)).linkage() != BtfType.Func.GLOBAL) {
            throw BtfInfoFault.EXCEPTION_CALLBACK_NOT_GLOBAL.refusal(name);
        }
        int start = functions.stream()
                .filter(info -> info.typeId() == id)
                .mapToInt(FunctionInfo::instruction)
                .max()
                .orElseThrow(() -> BtfInfoFault.EXCEPTION_CALLBACK_WITHOUT_INFO.refusal());
        if (start == 0) {
            throw BtfInfoFault.EXCEPTION_CALLBACK_IS_MAIN.refusal();
        }
        return start;
    }

    /** Checks the rest, and gives the functions their types and the listing its lines. */
    public void apply(Listing listing, Subprograms subprograms) {
        Btf btf = isPresent() ? btf() : null;
        if (btf == null || functions.isEmpty()) {
            for (Subprogram subprogram : subprograms.all()) {
                forbidEarlyReturn(subprogram, BtfInfoFault.EARLY_RETURN_WITHOUT_BTF);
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
            throw BtfInfoFault.FUNCTION_COUNT_DIFFERS.refusal();
        }
        for (Subprogram subprogram : subprograms.all()) {
            checkOrder(subprogram.index);
            if (functions.get(subprogram.index).instruction() != subprogram.start) {
                throw BtfInfoFault.FUNCTION_STARTS_DIFFER.refusal();
            }
            BtfType.Func func = function(btf, subprogram.index);
            subprogram.typeId = functions.get(subprogram.index).typeId();

            BtfType result = btf.underlying(((BtfType.Prototype) btf.type(func.prototype())).returnType());
            if (!(result instanceof BtfType.Enumeration
                    || (result instanceof BtfType.Int number && number.size() <= Long.BYTES))) {
                forbidEarlyReturn(subprogram, BtfInfoFault.EARLY_RETURN_OF_NON_INT);
            }
            subprogram.name = func.name();
        }
        // The closing lines of the log show a linkage only if all functions passed.
        for (Subprogram subprogram : subprograms.all()) {
            subprogram.global = function(btf, subprogram.index).linkage() == BtfType.Func.GLOBAL;
        }
    }

    private static void forbidEarlyReturn(Subprogram subprogram, Fault fault) {
        if (subprogram.index > 0 && (subprogram.hasLdAbs || subprogram.tailCalls)) {
            throw fault.refusal(subprogram.hasLdAbs ? Phrase.LD_ABS_IN_SHORT : Phrase.TAIL_CALL);
        }
    }

    private void checkOrder(int i) {
        long start = Integer.toUnsignedLong(functions.get(i).instruction());
        if (i == 0 && start != 0) {
            throw BtfInfoFault.FIRST_FUNCTION_NOT_AT_START.refusal(start);
        }
        long previous =
                i == 0 ? -1 : Integer.toUnsignedLong(functions.get(i - 1).instruction());
        if (start <= previous) {
            throw BtfInfoFault.FUNCTIONS_OUT_OF_ORDER.refusal(start, previous);
        }
    }

    private BtfType.Func function(Btf btf, int i) {
        int id = functions.get(i).typeId();
        if (btf.hasType(id) && btf.type(id) instanceof BtfType.Func func) {
            return func;
        }
        throw BtfInfoFault.INVALID_FUNCTION_TYPE.refusal(id);
    }

    private void checkLines(Btf btf, Listing listing, List<Subprogram> subprograms) {
        int covered = 0;
        long previous = 0;
        for (int i = 0; i < lines.size(); i++) {
            LineInfo line = lines.get(i);
            long at = Integer.toUnsignedLong(line.instruction());
            if ((i > 0 && at <= previous) || at >= listing.size()) {
                throw BtfInfoFault.LINES_OUT_OF_ORDER.refusal(i, at, previous, listing.size());
            }
            if (listing.at(line.instruction()).code() == 0) {
                throw BtfInfoFault.LINE_WITHIN_INSTRUCTION.refusal(i);
            }
            if (!btf.hasString(line.textOffset()) || !btf.hasString(line.fileNameOffset())) {
                throw BtfInfoFault.INVALID_LINE_STRINGS.refusal(i);
            }
            if (covered < subprograms.size() && subprograms.get(covered).start <= at) {
                if (subprograms.get(covered).start < at) {
                    throw BtfInfoFault.FUNCTION_WITHOUT_LINE.refusal(covered);
                }
                covered++;
            }
            previous = at;
        }
        if (covered < subprograms.size()) {
            throw BtfInfoFault.LAST_FUNCTIONS_WITHOUT_LINES.refusal(subprograms.size() - covered, covered);
        }
    }
}
