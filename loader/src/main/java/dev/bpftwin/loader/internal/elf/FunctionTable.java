package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.Habit;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The functions of an ELF file, while their relocations and source lines are being gathered. */
final class FunctionTable {
    private static final String CALLBACK_TAG = "exception_callback:";
    private static final int MAX_INSTRUCTIONS = 4_000_000;

    private final List<Draft> drafts = new ArrayList<>();
    private final NavigableMap<Long, Draft> byPlace = new TreeMap<>();
    private final int text;
    private long instructions;

    /** A function whose lists are still growing. */
    static final class Draft {
        final int index;
        final ElfFile.Section section;
        final ElfFile.Symbol symbol;
        final int start;
        final List<Instruction> instructions;
        final NavigableMap<Integer, Relocation> relocations = new TreeMap<>();
        final List<Function.CoreAccess> coreAccesses = new ArrayList<>();
        final List<FunctionInfo> types = new ArrayList<>();
        final List<LineInfo> lines = new ArrayList<>();
        private @Nullable String defect;

        Draft(int index, ElfFile.Section section, ElfFile.Symbol symbol, List<Instruction> instructions) {
            this.index = index;
            this.section = section;
            this.symbol = symbol;
            this.start = (int) (symbol.value() / Instruction.BYTES);
            this.instructions = instructions;
        }

        void spoil(String reason) {
            defect = defect == null ? reason : defect;
        }
    }

    FunctionTable(ElfFile elf, Findings findings) {
        text = elf.section(".text").map(ElfFile.Section::index).orElse(-1);
        Map<Integer, CodeSymbols> sections = new TreeMap<>();
        for (ElfFile.Section section : elf.sections()) {
            if (section.isCode()) {
                sections.put(section.index(), new CodeSymbols(section, section.index() == text, findings));
            }
        }
        for (ElfFile.Symbol symbol : elf.symbols()) {
            CodeSymbols home = sections.get(symbol.section());
            if (home != null) {
                home.add(symbol);
            }
        }
        sections.forEach((index, symbols) -> {
            for (ElfFile.Symbol symbol : symbols.functions()) {
                add(elf, elf.sections().get(index), symbol);
                if (index != text && symbol.isLocal() && symbol.isFunction()) {
                    findings.rely(Habit.STATIC_PROGRAMS, symbol.name());
                }
            }
        });
    }

    private void add(ElfFile elf, ElfFile.Section section, ElfFile.Symbol symbol) {
        boolean whole = symbol.size() > 0 && (symbol.size() | symbol.value()) % Instruction.BYTES == 0;
        byte[] code = elf.bytes(section, symbol.value(), whole ? symbol.size() : 0);
        instructions += code.length / Instruction.BYTES;
        if (instructions > MAX_INSTRUCTIONS) {
            throw new BadInputException("the functions have over " + MAX_INSTRUCTIONS + " instructions");
        }
        Draft draft = new Draft(drafts.size(), section, symbol, Instruction.decode(code, elf.order()));
        drafts.add(draft);
        if (whole) {
            byPlace.put(place(section.index(), draft.start), draft);
        } else {
            draft.spoil("function " + symbol.name() + " is not made of whole instructions");
        }
    }

    private static long place(int section, long instruction) {
        return ((long) section << 32) + instruction;
    }

    List<Draft> drafts() {
        return drafts;
    }

    /** Returns the index of the section with the subprograms, or -1. */
    int text() {
        return text;
    }

    /** Returns the function that an instruction of a section belongs to. A linker leaves some that belong to none. */
    @Nullable
    Draft containing(int section, long instruction) {
        Map.Entry<Long, Draft> entry = byPlace.floorEntry(place(section, instruction));
        Draft draft = entry == null ? null : entry.getValue();
        return draft != null
                        && draft.section.index() == section
                        && instruction >= draft.start
                        && instruction - draft.start < draft.instructions.size()
                ? draft
                : null;
    }

    Map<String, Program> programs(@Nullable Btf btf) {
        Map<String, List<String>> callbacks = btf == null ? Map.of() : callbackTags(btf);
        Map<String, Program> programs = new LinkedHashMap<>();
        for (Draft draft : drafts) {
            if (draft.section.index() != text) {
                String name = draft.symbol.name();
                int callback = exceptionCallback(draft, callbacks.getOrDefault(name, List.of()));
                Program program = new Program(ProgramSpec.of(name, draft.section.name()), draft.index, callback);
                if (programs.put(name, program) != null) {
                    throw new BadInputException("two programs are called " + name);
                }
            }
        }
        return programs;
    }

    private static Map<String, List<String>> callbackTags(Btf btf) {
        Map<String, List<String>> callbacks = new HashMap<>();
        for (int id = 1; id < btf.typeCount(); id++) {
            if (btf.kind(id) == BtfKind.DECL_TAG
                    && btf.type(id) instanceof BtfType.DeclTag tag
                    && tag.component() == -1
                    && tag.name().startsWith(CALLBACK_TAG)) {
                callbacks
                        .computeIfAbsent(btf.type(tag.target()).name(), program -> new ArrayList<>())
                        .add(tag.name().substring(CALLBACK_TAG.length()));
            }
        }
        return callbacks;
    }

    private int exceptionCallback(Draft program, List<String> names) {
        // More than one tag is left for the verifier to refuse in its own words.
        if (names.size() != 1) {
            return -1;
        }
        for (Draft draft : drafts) {
            ElfFile.Symbol symbol = draft.symbol;
            if (draft.section.index() == text
                    && symbol.name().equals(names.get(0))
                    && !symbol.isLocal()
                    && !symbol.isHidden()) {
                return draft.index;
            }
        }
        program.spoil("its exception callback '" + names.get(0) + "' is not a global function of this object");
        return -1;
    }

    List<Function> finish() {
        return drafts.stream()
                .map(draft -> new Function(
                        draft.symbol.name(),
                        draft.start,
                        draft.instructions,
                        List.copyOf(draft.relocations.values()),
                        draft.coreAccesses,
                        draft.types,
                        draft.lines,
                        draft.defect))
                .toList();
    }
}
