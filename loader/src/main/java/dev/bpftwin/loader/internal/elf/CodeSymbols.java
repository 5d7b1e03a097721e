package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Cuts one section of code into functions. Before version 8, clang gave a function's symbol neither a type nor a size,
 * and hand-written assembly often does not, so what no proper symbol covers is cut at its labels.
 */
final class CodeSymbols {
    private final ElfFile.Section section;
    private final boolean isText;
    private final Findings findings;
    private final List<ElfFile.Symbol> sized = new ArrayList<>();
    private final NavigableMap<Long, ElfFile.Symbol> labels = new TreeMap<>();
    private final List<ElfFile.Symbol> functions = new ArrayList<>();

    CodeSymbols(ElfFile.Section section, boolean isText, Findings findings) {
        this.section = section;
        this.isText = isText;
        this.findings = findings;
    }

    void add(ElfFile.Symbol symbol) {
        if (symbol.isFunction() && symbol.size() != 0) {
            sized.add(symbol);
        } else if ((symbol.isFunction() || symbol.isLabel())
                && symbol.value() % Instruction.BYTES == 0
                && mayStartFunction(symbol)) {
            labels.merge(symbol.value(), symbol, (first, second) -> first.isLocal() ? second : first);
        }
    }

    /** Local labels are mostly the targets of jumps, but an old compiler's static functions are local too. */
    private boolean mayStartFunction(ElfFile.Symbol label) {
        boolean compilers = label.name().startsWith("LBB") || label.name().startsWith(".L");
        return label.isFunction() || !label.isLocal() || (!compilers && (isText || label.value() == 0));
    }

    /** Returns a symbol with a size for each function, in the section's order. */
    List<ElfFile.Symbol> functions() {
        sized.sort(Comparator.comparingLong(ElfFile.Symbol::value));
        long covered = 0;
        for (ElfFile.Symbol function : sized) {
            cutAtLabels(covered, Math.min(function.value(), section.size()));
            functions.add(function);
            covered = Math.max(covered, function.value() + function.size());
        }
        cutAtLabels(covered, section.size());
        return functions;
    }

    private void cutAtLabels(long from, long to) {
        if (from >= to) {
            return;
        }
        NavigableMap<Long, ElfFile.Symbol> starts = new TreeMap<>(labels.subMap(from, to));
        if (sized.isEmpty() && starts.isEmpty() && !isText) {
            starts.put(0L, new ElfFile.Symbol(section.name(), 0, 0, section.index(), 0, 0));
        }
        long stray = (starts.isEmpty() ? to : starts.firstKey()) - from;
        // A linker leaves the weak subprograms that lost to others in .text, and nothing can call them.
        if (stray > 0 && !(isText && !sized.isEmpty())) {
            findings.strayCode()
                    .add(stray + " bytes at " + from + " of section " + section.name() + ", which no symbol covers");
        }
        starts.forEach((start, label) -> {
            Long next = starts.higherKey(start);
            findings.rely(Habit.UNTYPED_SYMBOLS, label.name());
            functions.add(label.withSize((next == null ? to : next) - start));
        });
    }
}
