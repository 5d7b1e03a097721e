package dev.bpftwin.loader.internal.link;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A working copy of a program with its subprograms. Instructions are counted from the program's start. */
public final class LinkedCode {
    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Relocation> relocations = new ArrayList<>();
    private final List<Function.CoreAccess> coreAccesses = new ArrayList<>();
    private final List<FunctionInfo> functions = new ArrayList<>();
    private final Map<Integer, String> names = new TreeMap<>();
    private final List<LineInfo> lines = new ArrayList<>();
    private final Map<Integer, Poison> poisons = new TreeMap<>();

    /** An instruction that could not be relocated, and now calls a helper that does not exist. */
    public record Poison(int helper, String reason) {}

    /** Appends a function, and returns where it starts. Its uses of other functions are left to the caller. */
    int append(Function function) {
        if (function.defect() != null) {
            throw Failure.malformed(function.defect());
        }
        int base = size();
        names.put(base, function.name());
        instructions.addAll(function.instructions());
        for (Relocation use : function.relocations()) {
            if (use.kind() != Relocation.Kind.FUNCTION) {
                int offset = use.kind() == Relocation.Kind.JUMP_TABLE ? base - function.start() : use.offset();
                relocations.add(new Relocation(base + use.instruction(), use.kind(), use.target(), offset));
            }
        }
        for (Function.CoreAccess access : function.coreAccesses()) {
            coreAccesses.add(new Function.CoreAccess(base + access.instruction(), access.query()));
        }
        if (describes(base, functions, function.types(), function)) {
            function.types().forEach(info -> functions.add(new FunctionInfo(base + info.instruction(), info.typeId())));
        }
        if (describes(base, lines, function.lines(), function)) {
            for (LineInfo line : function.lines()) {
                lines.add(new LineInfo(
                        base + line.instruction(), line.fileNameOffset(), line.textOffset(), line.lineAndColumn()));
            }
        }
        return base;
    }

    /** The kernel wants debug information for every function or for none, and the program itself decides which. */
    private static boolean describes(int base, List<?> gathered, List<?> own, Function function) {
        if (!gathered.isEmpty() && own.isEmpty()) {
            throw Failure.malformed(function.name() + " is missing from .BTF.ext, which describes its caller");
        }
        return base == 0 || !gathered.isEmpty();
    }

    public int size() {
        return instructions.size();
    }

    public Instruction get(int at) {
        return instructions.get(at);
    }

    public void set(int at, Instruction insn) {
        instructions.set(at, insn);
    }

    public long wideImmediate(int at) {
        return ((long) get(at + 1).imm() << 32) | Integer.toUnsignedLong(get(at).imm());
    }

    /** Sets what a 16-byte load loads. */
    public void setWide(int at, int source, int low, int high) {
        set(at, get(at).withSrc(source).withImm(low));
        set(at + 1, get(at + 1).withImm(high));
    }

    /** Makes an instruction one that the verifier rejects, if and only if it reaches it. */
    public void poison(int at, int helper, String reason) {
        Instruction call = new Instruction(Opcodes.JMP | Opcodes.CALL, 0, 0, 0, helper);
        if (get(at).isWideLoad()) {
            set(at + 1, call);
        }
        set(at, call);
        poisons.put(at, new Poison(helper, reason));
    }

    public List<Instruction> instructions() {
        return instructions;
    }

    /** Returns the uses of maps, externs and jump tables that are still to be settled; the list may be changed. */
    public List<Relocation> relocations() {
        return relocations;
    }

    public List<Function.CoreAccess> coreAccesses() {
        return coreAccesses;
    }

    public List<FunctionInfo> functions() {
        return functions;
    }

    public Map<Integer, String> names() {
        return names;
    }

    public List<LineInfo> lines() {
        return lines;
    }

    public Map<Integer, Poison> poisons() {
        return poisons;
    }
}
