package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ACQUIRE_RELEASE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENAS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CPU_V4;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOG_HIDES_ALL_ADDRESSES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NAMELESS_KFUNCS_ARE_MARKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PER_CPU_MOVES;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Disassembler;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.Rejection;
import dev.bpftwin.kernel.SourceLine;
import dev.bpftwin.verifier.internal.contract.Helpers;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A program's instructions and source lines, as the log shows them. Predicts {@code print_bpf_insn} and
 * {@code find_linfo}.
 */
public final class Listing {
    private static final int REMARK_COLUMN = 40;
    private static final int TAB = 8;

    private final Instruction[] instructions;
    private final @Nullable String[] texts;
    private final @Nullable Kfunc[] kfuncs;
    private final Disassembler disassembler;
    private final boolean knowsKfuncs;
    private final Map<Long, String> kfuncNames = new HashMap<>();
    private List<LineInfo> lines = List.of();
    private @Nullable Btf strings;
    private final KfuncLookUps lookUps;

    public Listing(Program program, LogBuffer log) {
        lookUps = new KfuncLookUps(program.profile(), this, log);
        Profile profile = program.profile();
        instructions = program.request().instructions().toArray(new Instruction[0]);
        texts = new String[instructions.length];
        kfuncs = new Kfunc[instructions.length];
        knowsKfuncs = profile.has(KFUNCS);
        int lastHelper = Helper.values().length;
        while (!Helpers.exists(lastHelper, profile)) {
            lastHelper--;
        }
        disassembler = Disassembler.standard()
                .with(Disassembler.Feature.CPU_V4, profile.has(CPU_V4))
                .with(Disassembler.Feature.ARENA_FORMS, profile.has(ARENAS))
                .with(Disassembler.Feature.PER_CPU_MOVE, profile.has(PER_CPU_MOVES))
                .with(Disassembler.Feature.ACQUIRE_RELEASE, profile.has(ACQUIRE_RELEASE))
                .with(Disassembler.Feature.INDIRECT_JUMP, true)
                .with(Disassembler.Feature.HIDES_ALL_ADDRESSES, profile.has(LOG_HIDES_ALL_ADDRESSES))
                .withLastHelper(lastHelper)
                .withKfuncNames(insn -> Objects.requireNonNullElseGet(
                        kfuncNames.get(Kfunc.key(insn)),
                        () -> profile.has(NAMELESS_KFUNCS_ARE_MARKED) ? "<error>" : ""))
                .hidingAddresses(!profile.capable(Capability.PERFMON));
    }

    public int size() {
        return instructions.length;
    }

    public Instruction at(int index) {
        return instructions[index];
    }

    /** Returns the kfunc that an instruction calls, if it calls one. */
    public @Nullable Kfunc kfunc(int index) {
        return kfuncs[index];
    }

    public KfuncLookUps lookUps() {
        return lookUps;
    }

    public SpecialKfunc special(int index) {
        Kfunc function = kfuncs[index];
        return function == null ? SpecialKfunc.NONE : function.special();
    }

    void bind(int index, Kfunc function) {
        kfuncs[index] = function;
        kfuncNames.put(Kfunc.key(instructions[index]), function.name());
    }

    /** The kernel writes addresses into its copy of the program, and the log shows them. */
    void patchAddress(int index, long address) {
        instructions[index] = instructions[index].withImm((int) address);
        instructions[index + 1] = instructions[index + 1].withImm((int) (address >>> Integer.SIZE));
    }

    void replace(int index, Instruction insn) {
        instructions[index] = insn;
        texts[index] = null;
    }

    void useLines(List<LineInfo> checkedLines, Btf btf) {
        lines = checkedLines;
        strings = btf;
    }

    public String text(int index) {
        String text = texts[index];
        if (text == null) {
            StringBuilder out = new StringBuilder();
            Instruction insn = at(index);
            boolean shownAsHelper = !knowsKfuncs && insn.isCall() && !Instructions.callsSubprogram(insn);
            disassembler.append(
                    out,
                    shownAsHelper ? insn.withSrc(0) : insn,
                    index + 1 < size() ? at(index + 1).imm() : 0);
            text = out.toString();
            texts[index] = text;
        }
        return text;
    }

    /** Returns an instruction behind its index, as the tables before the walk list it. */
    public String numbered(int index) {
        return (index < 10 ? "  " : index < 100 ? " " : "") + index + ": " + text(index);
    }

    /** Puts a remark behind some text, at a column that most remarks share. */
    public static String withRemark(String text, String remark) {
        int column = (Math.max(text.length() + TAB / 2, REMARK_COLUMN) + TAB - 1) / TAB * TAB;
        return text + " ".repeat(column - text.length() - 1) + ";" + remark;
    }

    /** Returns the line info that covers an instruction, if the program has any. */
    public @Nullable LineInfo line(int index) {
        if (lines.isEmpty() || index < 0 || index >= size()) {
            return null;
        }
        int low = 0;
        int high = lines.size();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (lines.get(middle).instruction() <= index) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return lines.get(low);
    }

    public SourceLine source(LineInfo line) {
        Btf btf = Objects.requireNonNull(strings);
        return new SourceLine(
                btf.string(line.fileNameOffset()), line.line(), line.column(), btf.string(line.textOffset()));
    }

    public Rejection.Site site(int index) {
        return new Rejection.Site(
                index, text(index), Optional.ofNullable(line(index)).map(this::source));
    }
}
