package dev.bpftwin.matrix.internal.input;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ObjectBuilder;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Reference;
import java.util.List;

/** Hands assembly to the loader. */
public final class Assemblies {
    private Assemblies() {}

    /** Makes the object that an assembly file describes. */
    public static ObjectSpec toSpec(String fileName, Assembly assembly) {
        return toBuilder(fileName, assembly).build();
    }

    static ObjectBuilder toBuilder(String fileName, Assembly assembly) {
        ObjectBuilder object = ObjectSpec.builder(fileName)
                .license(assembly.license())
                .btf(assembly.types().orElse(null));
        assembly.maps().forEach(map -> object.map(toSpec(map)));
        for (Assembly.Function function : assembly.functions()) {
            List<Reference> references = function.symbols().stream()
                    .map(s -> new Reference(s.instruction(), kind(s.kind()), s.name(), s.offset()))
                    .toList();
            if (function.section().isPresent()) {
                object.program(function.name(), function.section().get(), function.instructions(), references);
            } else {
                object.subprogram(function.name(), function.instructions(), references);
            }
        }
        return object;
    }

    private static Reference.Kind kind(Assembly.Symbol.Kind kind) {
        return switch (kind) {
            case MAP -> Reference.Kind.MAP;
            case MAP_VALUE -> Reference.Kind.MAP_VALUE;
            case FUNCTION -> Reference.Kind.FUNCTION;
            case KERNEL_FUNCTION -> Reference.Kind.KERNEL_FUNCTION;
            case KERNEL_VARIABLE -> Reference.Kind.KERNEL_VARIABLE;
        };
    }

    private static MapSpec toSpec(Assembly.DeclaredMap map) {
        MapSpec spec = MapSpec.of(map.definition()).withFrozen(map.frozen());
        if (map.inner().isPresent()) {
            spec = spec.withInner(map.inner().get());
        }
        return map.contents().hasRemaining() ? spec.withContents(map.bytes()) : spec;
    }
}
