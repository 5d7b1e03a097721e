package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies into BTF what a compiler leaves to the symbol table: sizes of sections, offsets and visibility. */
final class SymbolTypes {
    private SymbolTypes() {}

    static void complete(ElfFile elf, Btf compiled, BtfBuilder out, boolean hiddenIsStatic) {
        // By section and name.
        Map<List<String>, ElfFile.Symbol> variables = new HashMap<>();
        int text = elf.section(".text").map(ElfFile.Section::index).orElse(-1);
        for (ElfFile.Symbol symbol : elf.symbols()) {
            if (symbol.isVariable() || symbol.isLabel()) {
                elf.section(symbol.section())
                        .ifPresent(home -> variables.putIfAbsent(List.of(home.name(), symbol.name()), symbol));
            } else if (hiddenIsStatic
                    && symbol.isFunction()
                    && !symbol.isLocal()
                    && symbol.isHidden()
                    && symbol.section() == text) {
                makeStatic(symbol.name(), compiled, out);
            }
        }
        for (int id = 1; id < compiled.typeCount(); id++) {
            if (compiled.kind(id) == BtfKind.DATASEC
                    && compiled.type(id) instanceof BtfType.Section section
                    && !ExternReader.holdsExterns(section)) {
                if (declaresOnly(section, compiled)) {
                    ForeignTypes.blank(id, out);
                } else {
                    out.set(id, complete(section, elf, variables, compiled, out));
                }
            }
        }
    }

    private static boolean declaresOnly(BtfType.Section section, Btf compiled) {
        return !section.entries().isEmpty()
                && section.entries().stream().allMatch(entry -> ForeignTypes.isExtern(compiled, entry.type()));
    }

    private static void makeStatic(String name, Btf compiled, BtfBuilder out) {
        for (int id : compiled.idsNamed(name)) {
            if (compiled.type(id) instanceof BtfType.Func function && function.linkage() == BtfType.Func.GLOBAL) {
                out.set(id, new BtfType.Func(name, function.prototype(), BtfType.Func.STATIC));
                return;
            }
        }
    }

    private static BtfType.Section complete(
            BtfType.Section section,
            ElfFile elf,
            Map<List<String>, ElfFile.Symbol> variables,
            Btf compiled,
            BtfBuilder out) {
        // A linker has already laid out any section that has a size.
        boolean laidOut = section.size() != 0;
        int size = laidOut
                ? section.size()
                : elf.section(section.name())
                        .orElseThrow(() -> new BadInputException(
                                "BTF describes section " + section.name() + ", which the file lacks"))
                        .size();
        List<BtfType.SectionEntry> entries = new ArrayList<>();
        for (BtfType.SectionEntry entry : section.entries()) {
            if (ForeignTypes.isExtern(compiled, entry.type())) {
                continue;
            }
            if (!(compiled.type(entry.type()) instanceof BtfType.Variable variable)) {
                throw new BadInputException("BTF lists something other than a variable in section " + section.name());
            }
            ElfFile.Symbol symbol = variables.get(List.of(section.name(), variable.name()));
            if (variable.linkage() == BtfType.Func.GLOBAL) {
                if (symbol == null) {
                    throw new BadInputException("variable " + variable.name() + " is in BTF, but has no symbol");
                }
                if (symbol.isHidden()) {
                    out.set(entry.type(), new BtfType.Variable(variable.name(), variable.type(), BtfType.Func.STATIC));
                }
            }
            int offset = laidOut || symbol == null ? entry.offset() : (int) symbol.value();
            entries.add(new BtfType.SectionEntry(entry.type(), offset, entry.size()));
        }
        entries.sort(Comparator.comparingInt(BtfType.SectionEntry::offset));
        // Older kernels refuse a slash in a name.
        String name = section.name().startsWith("maps/") ? section.name().replace('/', '.') : section.name();
        return new BtfType.Section(name, size, entries);
    }
}
