package dev.bpftwin.loader.internal.load;

import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.model.Extern;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Settles what a program's instructions refer to: first all that needs nothing in the kernel, then the descriptors. */
final class Uses {
    private static final int MAP_POISON = 2_001_000_000;

    private final ObjectModel model;
    private final KernelExterns externs;
    private final MapPlans plans;
    private final LiveMaps maps;

    Uses(ObjectModel model, KernelExterns externs, MapPlans plans, LiveMaps maps) {
        this.model = model;
        this.externs = externs;
        this.plans = plans;
        this.maps = maps;
    }

    /** Leaves only the relocations that need a descriptor. */
    void settle(LinkedCode code) {
        code.relocations().removeIf(use -> settle(code, use));
    }

    private boolean settle(LinkedCode code, Relocation use) {
        if (code.poisons().containsKey(use.instruction())) {
            return true;
        }
        if (use.kind() == Relocation.Kind.EXTERN) {
            Extern extern = model.externs().get(use.target());
            if (extern.kind() != Extern.Kind.OPTION) {
                return externs.settle(code, use);
            }
            plans.kconfig().require(extern);
        } else if (use.kind() != Relocation.Kind.JUMP_TABLE
                && !plans.plan(use.target()).autocreate()) {
            code.poison(
                    use.instruction(),
                    MAP_POISON + use.target(),
                    "it uses map " + plans.plan(use.target()).name() + ", which is not created");
            return true;
        }
        return false;
    }

    /** Fills in descriptors and the kernel's ids, and returns the descriptors of the modules that are called. */
    List<Integer> bind(LinkedCode code, Attempt attempt, List<Descriptor> jumpTables) {
        List<Integer> descriptorArray = new ArrayList<>();
        Map<Integer, Descriptor> tables = new HashMap<>();
        for (Relocation use : code.relocations()) {
            int at = use.instruction();
            int target = use.target();
            switch (use.kind()) {
                case MAP ->
                    code.setWide(
                            at,
                            Opcodes.PSEUDO_MAP_FD,
                            mapNumber(target, attempt),
                            code.get(at + 1).imm());
                case MAP_VALUE ->
                    code.setWide(
                            at,
                            Opcodes.PSEUDO_MAP_VALUE,
                            mapNumber(target, attempt),
                            use.offset() + (int) plans.dataOffset(target));
                case JUMP_TABLE -> {
                    if (!tables.containsKey(target)) {
                        tables.put(target, maps.jumpTable(target, use.offset()));
                        jumpTables.add(tables.get(target));
                    }
                    code.setWide(
                            at,
                            Opcodes.PSEUDO_MAP_VALUE,
                            Objects.requireNonNull(tables.get(target)).number(),
                            0);
                }
                default -> {
                    Extern extern = model.externs().get(target);
                    if (extern.kind() == Extern.Kind.OPTION) {
                        code.setWide(
                                at,
                                Opcodes.PSEUDO_MAP_VALUE,
                                mapNumber(model.mapIndex(ObjectModel.KCONFIG), attempt),
                                extern.offset());
                    } else {
                        externs.bind(code, use, descriptorArray);
                    }
                }
            }
        }
        return descriptorArray;
    }

    private int mapNumber(int index, Attempt attempt) {
        int number = maps.get(index).number();
        maps.warning(index).ifPresent(attempt::warn);
        return number;
    }
}
