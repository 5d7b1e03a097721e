package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts together what the other readers find in one ELF file. */
public final class ObjectReader {
    private static final int MAX_LICENSE_BYTES = 63;

    private ObjectReader() {}

    /** Reads an object, keeping no reference to the bytes. */
    public static ObjectModel read(String name, byte[] bytes) {
        ElfFile elf = new ElfFile(bytes);
        if (elf.section("maps").isPresent()) {
            throw new BadInputException(
                    "maps are defined the old way, in SEC(\"maps\"): use SEC(\".maps\") with __uint and __type");
        }
        Btf compiled = elf.section(".BTF").map(elf::bytes).map(Btf::parse).orElse(null);
        Btf btf = null;
        List<Extern> externs = List.of();
        if (compiled != null) {
            BtfBuilder completed = new BtfBuilder(compiled);
            externs = new ExternReader(elf, compiled, completed).read();
            SymbolTypes.complete(elf, compiled, completed);
            btf = completed.build();
        }
        FunctionTable functions = new FunctionTable(elf);
        MapReader maps = new MapReader(elf, name, btf, functions);
        maps.read(externs);
        CodeReader code = new CodeReader(elf, functions, maps, externs);
        code.readRelocations();
        List<CoreQuery> queries = List.of();
        Optional<ElfFile.Section> extension = elf.section(".BTF.ext");
        if (btf != null && extension.isPresent()) {
            queries = new BtfExtReader(elf, btf, functions).read(extension.get());
        }
        Map<String, Program> programs = functions.programs(btf);
        return new ObjectModel(
                name,
                elf.order(),
                elf.section("license").map(section -> license(elf, section)).orElse(""),
                elf.section("version").map(section -> version(elf, section)).orElse(0),
                btf,
                programs,
                new ObjectModel.Code(functions.finish(), queries, code.jumpTables()),
                maps.maps(),
                maps.sectionMaps(),
                externs,
                maps.structOps());
    }

    private static String license(ElfFile elf, ElfFile.Section section) {
        String text =
                new String(elf.bytes(section, 0, Math.min(section.size(), MAX_LICENSE_BYTES)), StandardCharsets.UTF_8);
        int end = text.indexOf(0);
        return end < 0 ? text : text.substring(0, end);
    }

    private static int version(ElfFile elf, ElfFile.Section section) {
        if (section.size() != Integer.BYTES) {
            throw new BadInputException("the version section has " + section.size() + " bytes, not 4");
        }
        return ByteBuffer.wrap(elf.bytes(section)).order(elf.order()).getInt();
    }
}
