package dev.bpftwin.loader.internal.link;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Reference;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Linked code with names where a kernel would get descriptors and ids. */
public record Symbolic(List<Instruction> instructions, List<Reference> references, List<MapSpec> maps) {
    /** The size of {@code struct bpf_insn_array_value}. */
    public static final int JUMP_TARGET_BYTES = 16;

    /** Names what the code still refers to, and clears those instructions' immediates. */
    public static Symbolic of(ObjectModel model, LinkedCode code) {
        return of(model, code, model.maps()::get);
    }

    /** Does the same with the maps as some kernel would get them. */
    public static Symbolic of(ObjectModel model, LinkedCode code, IntFunction<MapSpec> mapAt) {
        List<Reference> references = new ArrayList<>();
        Map<String, MapSpec> maps = new LinkedHashMap<>();
        for (Relocation use : code.relocations()) {
            int at = use.instruction();
            Extern extern =
                    use.kind() == Relocation.Kind.EXTERN ? model.externs().get(use.target()) : null;
            if (extern != null && extern.kind() != Extern.Kind.OPTION) {
                boolean function = extern.kind() == Extern.Kind.FUNCTION;
                references.add(new Reference(
                        at,
                        function ? Reference.Kind.KERNEL_FUNCTION : Reference.Kind.KERNEL_VARIABLE,
                        extern.name(),
                        0));
                code.set(
                        at,
                        code.get(at)
                                .withSrc(code.get(at).isCall() ? Opcodes.PSEUDO_KFUNC_CALL : Opcodes.PSEUDO_BTF_ID)
                                .withImm(0));
                continue;
            }
            boolean table = use.kind() == Relocation.Kind.JUMP_TABLE;
            MapSpec map = table
                    ? MapSpec.of(
                            ".jumptables." + use.target(),
                            jumpTable(
                                    model.code().jumpTables().get(use.target()).size()))
                    : mapAt.apply(extern == null ? use.target() : model.mapIndex(ObjectModel.KCONFIG));
            boolean whole = use.kind() == Relocation.Kind.MAP;
            int offset = table ? 0 : extern == null ? use.offset() : extern.offset();
            maps.putIfAbsent(map.name(), map);
            references.add(
                    new Reference(at, whole ? Reference.Kind.MAP : Reference.Kind.MAP_VALUE, map.name(), offset));
            code.setWide(at, whole ? Opcodes.PSEUDO_MAP_FD : Opcodes.PSEUDO_MAP_VALUE, 0, offset);
        }
        return new Symbolic(code.instructions(), references, List.copyOf(maps.values()));
    }

    /** Describes the map that holds the targets of an indirect jump. */
    public static MapCreate jumpTable(int targets) {
        return MapCreate.builder(MapType.INSN_ARRAY.number())
                .name(".jumptables")
                .keySize(Integer.BYTES)
                .valueSize(JUMP_TARGET_BYTES)
                .maxEntries(targets)
                .build();
    }
}
