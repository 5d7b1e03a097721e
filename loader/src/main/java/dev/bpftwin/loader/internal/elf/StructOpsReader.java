package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.internal.model.StructOps;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Reads the tables of callbacks in one struct_ops section. */
final class StructOpsReader {
    private final ElfFile elf;
    private final Btf btf;
    private final FunctionTable functions;
    private final ElfFile.Section section;

    StructOpsReader(ElfFile elf, Btf btf, FunctionTable functions, ElfFile.Section section) {
        this.elf = elf;
        this.btf = btf;
        this.functions = functions;
        this.section = section;
    }

    void read(BtfType.Section description, BiConsumer<MapSpec, StructOps> found) {
        NavigableMap<Integer, ElfFile.Symbol> pointers = new TreeMap<>();
        elf.uses(section).forEach(use -> pointers.put(use.offset(), use.symbol()));
        int end = 0;
        for (BtfType.SectionEntry entry : description.entries()) {
            String name = btf.type(entry.type()).name();
            int type = btf.type(entry.type()) instanceof BtfType.Variable variable
                    ? btf.skipModifiers(variable.type())
                    : 0;
            if (!(btf.type(type) instanceof BtfType.Composite struct)
                    || struct.kind() != BtfKind.STRUCT
                    || struct.name().isEmpty()) {
                throw new BadInputException("struct_ops " + name + " is not of a named struct type");
            }
            if (entry.offset() < end) {
                throw new BadInputException("struct_ops " + name + " overlaps another");
            }
            byte[] contents = elf.bytes(section, entry.offset(), struct.size());
            end = entry.offset() + struct.size();
            Map<Integer, String> programs = new TreeMap<>();
            pointers.subMap(entry.offset(), end)
                    .forEach((offset, symbol) ->
                            programs.put(memberAt(name, struct, offset - entry.offset()), program(name, symbol)));
            MapCreate definition = MapCreate.builder(MapType.STRUCT_OPS.number())
                    .name(name)
                    .keySize(Integer.BYTES)
                    .valueSize(struct.size())
                    .maxEntries(1)
                    .flags(section.name().endsWith(".link") ? MapCreate.LINK : 0)
                    .build();
            MapSpec map = MapSpec.of(definition)
                    .withContents(contents)
                    .withAutocreate(!section.name().startsWith("?"));
            found.accept(map, new StructOps(type, programs));
        }
    }

    private int memberAt(String table, BtfType.Composite struct, int offset) {
        for (int index = 0; index < struct.members().size(); index++) {
            BtfType.Member member = struct.members().get(index);
            if (member.bitOffset() == (long) offset * Byte.SIZE
                    && btf.underlying(member.type()) instanceof BtfType.Pointer pointer
                    && btf.underlying(pointer.target()).kind() == BtfKind.FUNC_PROTO) {
                return index;
            }
        }
        throw new BadInputException(
                "struct_ops " + table + " has an address at byte " + offset + ", where there is no callback");
    }

    private String program(String table, ElfFile.Symbol symbol) {
        FunctionTable.Draft function = functions.containing(symbol.section(), symbol.value() / Instruction.BYTES);
        if (function == null || ProgramSpec.of("", function.section.name()).type() != ProgramType.STRUCT_OPS) {
            throw new BadInputException(
                    "struct_ops " + table + " points to '" + symbol.name() + "', which is not in SEC(\"struct_ops\")");
        }
        return function.symbol.name();
    }
}
