package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ProgramSpec;
import dev.bpftwin.loader.internal.model.Failure;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.util.List;
import java.util.Map;

/** Relates struct_ops programs to the tables that point to them. */
final class StructOpsCallbacks {
    private final ObjectModel model;
    private final LoadOptions options;
    private final MapPlans plans;
    private final LiveMaps maps;

    StructOpsCallbacks(ObjectModel model, LoadOptions options, MapPlans plans, LiveMaps maps) {
        this.model = model;
        this.options = options;
        this.plans = plans;
        this.maps = maps;
    }

    /** Finds the one callback that a struct_ops program implements, and creates the tables that name it. */
    AttachPoint attachPoint(Attempt attempt) {
        ProgramSpec program = attempt.program();
        List<Integer> tables = tablesNaming(program);
        List<Integer> created = tables.stream()
                .filter(index -> model.maps().get(index).autocreate())
                .toList();
        if (created.isEmpty() && options.veristatFixups()) {
            // veristat leaves it to the kernel to refuse a program that implements nothing.
            return AttachPoint.NONE;
        }
        List<StructOpsLayout.Slot> slots = (created.isEmpty() ? tables : created)
                .stream()
                        .flatMap(index -> plans.layout(index).slotsOf(program.name()).stream())
                        .distinct()
                        .toList();
        if (slots.size() != 1) {
            throw Failure.malformed(
                    slots.isEmpty()
                            ? "no struct_ops table points to it"
                            : "it stands for more than one struct_ops callback");
        }
        attempt.loadAs(program.withType(ProgramType.STRUCT_OPS, slots.get(0).member()));
        created.forEach(maps::get);
        return slots.get(0).struct();
    }

    private List<Integer> tablesNaming(ProgramSpec program) {
        return model.structOps().entrySet().stream()
                .filter(table -> table.getValue().programs().containsValue(program.name()))
                .map(Map.Entry::getKey)
                .toList();
    }

    List<String> structOpsMaps(String program) {
        return tablesNaming(model.program(program).spec()).stream()
                .map(model.maps()::get)
                .filter(MapSpec::autocreate)
                .map(MapSpec::name)
                .toList();
    }

    /** Tells whether a load of the whole object includes a program; a struct_ops callback goes with its tables. */
    boolean isWanted(ProgramSpec program) {
        List<Integer> tables = tablesNaming(program);
        return tables.isEmpty()
                ? program.autoload()
                : tables.stream().anyMatch(index -> model.maps().get(index).autocreate());
    }
}
