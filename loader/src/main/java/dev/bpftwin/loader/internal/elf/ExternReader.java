package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the symbols that the kernel is to supply, and rewrites their types: no kernel accepts an extern in BTF. */
final class ExternReader {
    private static final String KSYMS = ".ksyms";
    private static final String PLACEHOLDER = "dummy_ksym";
    private static final int MAX_OPTION_BYTES = 1 << 20;

    private final Btf btf;
    private final BtfBuilder out;
    private final Map<String, Boolean> weakByName = new HashMap<>();
    private int intType;
    private int placeholder;

    private record Option(int id, BtfType.Variable variable, int size, int alignment) {}

    ExternReader(ElfFile elf, Btf btf, BtfBuilder out) {
        this.btf = btf;
        this.out = out;
        for (ElfFile.Symbol symbol : elf.symbols()) {
            if (symbol.isExtern()) {
                weakByName.put(symbol.name(), symbol.isWeak());
            }
        }
    }

    static boolean holdsExterns(BtfType.Section section) {
        return section.name().equals(KSYMS) || section.name().equals(ObjectModel.KCONFIG);
    }

    /** Returns the externs in libbpf's order, as the index of an unresolved one shows in the verifier's log. */
    List<Extern> read() {
        List<Extern> externs = new ArrayList<>();
        btf.find(ObjectModel.KCONFIG, BtfKind.DATASEC).ifPresent(id -> externs.addAll(readOptions(id)));
        btf.find(KSYMS, BtfKind.DATASEC).ifPresent(id -> externs.addAll(readSymbols(id)));
        return List.copyOf(externs);
    }

    private List<BtfType.SectionEntry> entries(int sectionId) {
        return ((BtfType.Section) btf.type(sectionId)).entries();
    }

    private List<Extern> readOptions(int sectionId) {
        List<Option> options = new ArrayList<>();
        for (BtfType.SectionEntry entry : entries(sectionId)) {
            options.add(option(entry.type()));
        }
        options.sort(Comparator.comparingInt((Option option) -> -option.alignment())
                .thenComparingInt(Option::size)
                .thenComparing(option -> option.variable().name()));
        List<Extern> externs = new ArrayList<>();
        List<BtfType.SectionEntry> entries = new ArrayList<>();
        int offset = 0;
        for (Option option : options) {
            if (option.size() > MAX_OPTION_BYTES - offset) {
                throw new BadInputException("the __kconfig variables take over 1 MiB");
            }
            String name = option.variable().name();
            int type = option.variable().type();
            externs.add(new Extern(name, Extern.Kind.OPTION, isWeak(name), type, offset));
            entries.add(new BtfType.SectionEntry(option.id(), offset, option.size()));
            out.set(option.id(), new BtfType.Variable(name, type, BtfType.Func.GLOBAL));
            // Sizes are multiples of alignments, which only fall, so no padding is ever needed.
            offset += option.size();
        }
        out.set(sectionId, new BtfType.Section(ObjectModel.KCONFIG, offset, entries));
        return externs;
    }

    private Option option(int id) {
        if (btf.type(id) instanceof BtfType.Variable variable) {
            BtfType type = btf.underlying(variable.type());
            int size = btf.sizeOf(variable.type()).orElse(0);
            boolean scalar = type instanceof BtfType.Int
                    || (type instanceof BtfType.Enumeration && type.name().equals("libbpf_tristate"));
            if (scalar && size <= Long.BYTES && Integer.bitCount(size) == 1) {
                return new Option(id, variable, size, size);
            }
            if (size > 0
                    && type instanceof BtfType.Array array
                    && btf.underlying(array.element()) instanceof BtfType.Int element
                    && element.size() == 1) {
                return new Option(id, variable, size, 1);
            }
        }
        throw new BadInputException("__kconfig " + btf.type(id).name()
                + " must be an integer, a bool, an enum libbpf_tristate or an array of char");
    }

    private List<Extern> readSymbols(int sectionId) {
        List<Extern> externs = new ArrayList<>();
        List<BtfType.SectionEntry> entries = new ArrayList<>();
        for (BtfType.SectionEntry entry : entries(sectionId)) {
            BtfType type = btf.type(entry.type());
            String name = type.name();
            int listed = entry.type();
            if (type instanceof BtfType.Func function) {
                externs.add(new Extern(name, Extern.Kind.FUNCTION, isWeak(name), function.prototype(), 0));
                out.set(entry.type(), new BtfType.Func(name, function.prototype(), BtfType.Func.GLOBAL));
                nameParameters(function);
                listed = placeholder();
            } else if (type instanceof BtfType.Variable variable) {
                int declared = btf.skipModifiers(variable.type());
                Extern.Kind kind = declared == 0 ? Extern.Kind.ADDRESS : Extern.Kind.VARIABLE;
                externs.add(new Extern(name, kind, isWeak(name), declared, 0));
                out.set(entry.type(), new BtfType.Variable(name, intType(), BtfType.Func.GLOBAL));
            } else {
                throw new BadInputException("BTF lists something other than a variable or a function in " + KSYMS);
            }
            entries.add(new BtfType.SectionEntry(listed, entries.size() * Integer.BYTES, Integer.BYTES));
        }
        out.set(sectionId, new BtfType.Section(KSYMS, entries.size() * Integer.BYTES, entries));
        externs.sort(Comparator.comparing(Extern::name));
        return externs;
    }

    private void nameParameters(BtfType.Func function) {
        if (!(btf.type(function.prototype()) instanceof BtfType.Prototype prototype)) {
            throw new BadInputException("function " + function.name() + " has no prototype in BTF");
        }
        List<BtfType.Parameter> parameters = prototype.parameters().stream()
                .map(p -> p.type() != 0 && p.name().isEmpty() ? new BtfType.Parameter(PLACEHOLDER, p.type()) : p)
                .toList();
        out.set(function.prototype(), new BtfType.Prototype(prototype.returnType(), parameters));
    }

    private int placeholder() {
        if (placeholder == 0) {
            placeholder = out.add(new BtfType.Variable(PLACEHOLDER, intType(), BtfType.Func.GLOBAL));
        }
        return placeholder;
    }

    private int intType() {
        for (int id = 1; intType == 0 && id < btf.typeCount(); id++) {
            if (btf.kind(id) == BtfKind.INT && ((BtfType.Int) btf.type(id)).bits() == Integer.SIZE) {
                intType = id;
            }
        }
        if (intType == 0) {
            intType = out.add(new BtfType.Int("int", Integer.BYTES, BtfType.Int.SIGNED, 0, Integer.SIZE));
        }
        return intType;
    }

    private boolean isWeak(String name) {
        return weakByName.getOrDefault(name, false);
    }
}
