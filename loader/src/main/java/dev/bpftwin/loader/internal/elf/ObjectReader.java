package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Reading;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Puts together what the other readers find in one ELF file. */
public final class ObjectReader {
    private static final int MAX_LICENSE_BYTES = 63;
    private static final Pattern CRATE_HASH = Pattern.compile("[-.][0-9a-f]{14,16}(?:$|[-.])");

    private ObjectReader() {}

    /** Reads an object as it is written, keeping no reference to the bytes. */
    public static ObjectModel read(String name, byte[] bytes, Conventions conventions, Findings findings) {
        ElfFile elf = new ElfFile(bytes);
        boolean asAya = conventions == Conventions.AYA || (conventions == Conventions.AUTO && isFromRust(elf));
        Btf compiled = elf.section(".BTF").map(elf::bytes).map(Btf::parse).orElse(null);
        Btf btf = null;
        List<Extern> externs = List.of();
        if (compiled != null) {
            BtfBuilder completed = new BtfBuilder(compiled);
            externs = new ExternReader(elf, compiled, completed).read();
            SymbolTypes.complete(elf, compiled, completed, conventions != Conventions.CILIUM);
            ForeignTypes.dropUndefined(compiled, completed);
            if (asAya) {
                ForeignTypes.mendAsAya(compiled, completed);
            }
            btf = completed.build();
        }
        FunctionTable functions = new FunctionTable(elf, findings);
        MapReader maps = new MapReader(elf, name, btf, functions, conventions, findings);
        maps.read(externs);
        CodeReader code = new CodeReader(elf, functions, maps, externs, findings);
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
                licenseSection(elf, conventions)
                        .map(section -> license(elf, section))
                        .orElse(asAya ? "GPL" : ""),
                elf.section("version").map(section -> version(elf, section)).orElse(0),
                btf,
                programs,
                new ObjectModel.Code(functions.finish(), queries, code.jumpTables()),
                maps.maps(),
                maps.sectionMaps(),
                externs,
                maps.structOps(),
                Reading.PLAIN);
    }

    private static boolean isFromRust(ElfFile elf) {
        return elf.symbols().stream()
                .anyMatch(symbol -> symbol.isSourceFile()
                        && CRATE_HASH.matcher(symbol.name()).find());
    }

    private static Optional<ElfFile.Section> licenseSection(ElfFile elf, Conventions conventions) {
        boolean byPrefix = conventions == Conventions.AUTO || conventions == Conventions.CILIUM;
        return elf.section("license")
                .or(() -> elf.sections().stream()
                        .filter(section -> byPrefix && section.name().startsWith("license"))
                        .findFirst());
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
