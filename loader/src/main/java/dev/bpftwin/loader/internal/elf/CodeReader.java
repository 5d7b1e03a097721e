package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.model.Calls;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.Relocation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** Works out what each instruction refers to: a function, a map, a variable or an extern. */
final class CodeReader {
    private static final String JUMP_TABLES = ".jumptables";

    private final ElfFile elf;
    private final FunctionTable functions;
    private final MapReader maps;
    private final Findings findings;
    private final Map<String, Integer> externIndices = new HashMap<>();
    private final List<Extern> externs;
    private final Map<Long, Integer> jumpTableIndices = new HashMap<>();
    private final List<List<Integer>> jumpTables = new ArrayList<>();
    private final boolean oldAssembler;
    private long jumpTableBytes;

    CodeReader(ElfFile elf, FunctionTable functions, MapReader maps, List<Extern> externs, Findings findings) {
        this.findings = findings;
        this.elf = elf;
        this.functions = functions;
        this.maps = maps;
        this.externs = externs;
        oldAssembler = OldAssembler.wrote(elf, functions);
        for (int i = 0; i < externs.size(); i++) {
            externIndices.put(externs.get(i).name(), i);
        }
    }

    List<List<Integer>> jumpTables() {
        return jumpTables;
    }

    void readRelocations() {
        for (ElfFile.Section section : elf.sections()) {
            if (section.isCode()) {
                elf.uses(section).forEach(use -> read(section, use));
                if (elf.hasRela(section)) {
                    findings.rely(Habit.RELA_SECTIONS, section.name());
                }
            }
        }
        functions.drafts().forEach(this::readLocalCalls);
    }

    private void read(ElfFile.Section section, ElfFile.Use use) {
        if (use.offset() % Instruction.BYTES != 0) {
            throw new BadInputException("a relocation in section " + section.name() + " is within an instruction");
        }
        FunctionTable.Draft function = functions.containing(section.index(), use.offset() / Instruction.BYTES);
        if (function != null) {
            int at = use.offset() / Instruction.BYTES - function.start;
            try {
                function.relocations.put(at, relocation(function, at, use.symbol()));
            } catch (BadInputException e) {
                spoil(function, at, e);
            }
        }
    }

    /** A compiler resolves calls within a section itself, but the linker is about to move their targets. */
    private void readLocalCalls(FunctionTable.Draft function) {
        for (int at = 0; at < function.instructions.size(); at++) {
            Instruction insn = function.instructions.get(at);
            if (Calls.namesFunction(insn) && !function.relocations.containsKey(at)) {
                try {
                    if (insn.isWideLoad()) {
                        throw new BadInputException("takes the address of a function that it does not name");
                    }
                    function.relocations.put(at, localCall(function, at, function.start + at + 1L + insn.imm()));
                } catch (BadInputException e) {
                    spoil(function, at, e);
                }
            }
        }
    }

    /** libbpf takes every such call for one into .text, where the other loaders look in the caller's own section. */
    private Relocation localCall(FunctionTable.Draft caller, int at, long target) {
        FunctionTable.Draft neighbour = functions.containing(caller.section.index(), target);
        boolean beside = neighbour != null
                && neighbour.index != caller.index
                && neighbour.start == target
                && neighbour.symbol.isLocal();
        return subprogram(at, beside ? caller.section.index() : functions.text(), target);
    }

    private static void spoil(FunctionTable.Draft function, int at, BadInputException cause) {
        function.spoil("instruction " + at + " of " + function.symbol.name() + " " + cause.getMessage());
    }

    private Relocation relocation(FunctionTable.Draft function, int at, ElfFile.Symbol symbol) {
        Instruction insn = function.instructions.get(at);
        if (!insn.isCall() && !(insn.isWideLoad() && at + 1 < function.instructions.size())) {
            throw new BadInputException("has a relocation, but is neither a call nor a 16-byte load");
        }
        if (symbol.isExtern()) {
            return extern(at, insn, symbol.name());
        }
        ElfFile.Section home = elf.section(symbol.section())
                .orElseThrow(() -> new BadInputException("refers to " + symbol.name() + ", which is in no section"));
        if (home.isCode()) {
            long bytes = offsetInSection(insn, symbol);
            return subprogram(at, home.index(), bytes % Instruction.BYTES == 0 ? bytes / Instruction.BYTES : -1);
        }
        if (insn.isCall()) {
            throw new BadInputException("calls into section " + home.name() + ", which holds no code");
        }
        if (home.name().equals(JUMP_TABLES)) {
            return new Relocation(at, Relocation.Kind.JUMP_TABLE, jumpTable(home, symbol), 0);
        }
        OptionalInt declared =
                maps.declaredAt(home.index(), symbol.isLocal() ? offsetInSection(insn, symbol) : symbol.value());
        if (declared.isPresent()) {
            return new Relocation(at, Relocation.Kind.MAP, declared.getAsInt(), 0);
        }
        int data = maps.holding(home)
                .orElseThrow(() -> new BadInputException(
                        "refers to section " + home.name() + ", which holds neither a map nor data"));
        return new Relocation(at, Relocation.Kind.MAP_VALUE, data, (int) offsetInSection(insn, symbol));
    }

    private long offsetInSection(Instruction insn, ElfFile.Symbol symbol) {
        if (oldAssembler) {
            return OldAssembler.offsetInSection(insn);
        }
        return symbol.value() + (insn.isCall() ? (insn.imm() + 1L) * Instruction.BYTES : insn.imm());
    }

    private Relocation extern(int at, Instruction insn, String name) {
        Integer index = externIndices.get(name);
        if (index == null) {
            findings.rely(Habit.UNDEFINED_SYMBOLS, name);
            throw new BadInputException("uses " + name + ", which is not defined; "
                    + (ForeignTypes.MEMORY_BUILTINS.contains(name)
                            ? "BPF has no C library, so use __builtin_" + name + " with a constant size"
                            : "if the kernel supplies it, declare it __ksym or __kconfig and compile with -g"));
        }
        if (insn.isCall() && externs.get(index).kind() != Extern.Kind.FUNCTION) {
            throw new BadInputException("calls " + name + ", which is not a function");
        }
        return new Relocation(at, Relocation.Kind.EXTERN, index, 0);
    }

    private Relocation subprogram(int at, int section, long target) {
        FunctionTable.Draft callee = functions.containing(section, target);
        if (callee == null) {
            throw new BadInputException("refers to code where there is no subprogram");
        }
        if (section != functions.text()) {
            findings.rely(Habit.CALLS_INTO_SECTIONS, callee.symbol.name());
        }
        return new Relocation(at, Relocation.Kind.FUNCTION, callee.index, 0);
    }

    private int jumpTable(ElfFile.Section section, ElfFile.Symbol symbol) {
        return jumpTableIndices.computeIfAbsent(symbol.value(), offset -> {
            ByteBuffer table =
                    ByteBuffer.wrap(elf.bytes(section, offset, symbol.size())).order(elf.order());
            jumpTableBytes += symbol.size();
            if ((offset | symbol.size()) % Long.BYTES != 0 || jumpTableBytes > section.size()) {
                throw new BadInputException("uses a jump table that is misaligned or overlaps another");
            }
            List<Integer> targets = new ArrayList<>();
            while (table.hasRemaining()) {
                targets.add((int) (table.getLong() / Instruction.BYTES));
            }
            jumpTables.add(targets);
            return jumpTables.size() - 1;
        });
    }
}
