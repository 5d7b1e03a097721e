package dev.bpftwin.matrix.internal.input;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Assembly.DeclaredMap;
import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.loader.LinkedProgram;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.Reference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Turns a linked program back into functions that call each other by name. */
public final class Extraction {
    private Extraction() {}

    public static Assembly of(LinkedProgram linked, String license, Optional<Btf> types) {
        List<Instruction> code = new ArrayList<>(linked.instructions());
        NavigableMap<Integer, Symbol> symbols = new TreeMap<>();
        Map<String, String> mapNames = new HashMap<>();
        List<DeclaredMap> maps = new ArrayList<>();
        for (MapSpec map : linked.maps()) {
            String name = unique(map.name(), mapNames);
            mapNames.put(map.name(), name);
            ByteBuffer contents = ByteBuffer.wrap(map.contents().orElse(new byte[0]));
            maps.add(new DeclaredMap(
                    map.definition().toBuilder().name(name).build(), map.inner(), contents, map.frozen()));
        }
        for (Reference use : linked.references()) {
            Symbol.Kind kind = kind(use.kind());
            boolean isMap = kind == Symbol.Kind.MAP || kind == Symbol.Kind.MAP_VALUE;
            String name = isMap ? mapNames.getOrDefault(use.name(), use.name()) : use.name();
            symbols.put(use.instruction(), new Symbol(use.instruction(), kind, name, use.offset()));
        }
        NavigableMap<Integer, String> starts = namedStarts(linked);
        for (int i = 0; i < code.size(); i++) {
            Instruction insn = code.get(i);
            long callee = i + 1L + insn.imm();
            if (leadsToFunction(insn) && !symbols.containsKey(i) && callee > 0 && callee < code.size()) {
                String name = starts.computeIfAbsent((int) callee, start -> unique("function" + start, starts));
                symbols.put(i, new Symbol(i, Symbol.Kind.FUNCTION, name, 0));
                code.set(i, insn.withImm(0));
            }
        }
        List<Assembly.Function> functions = new ArrayList<>();
        starts.forEach((start, name) -> {
            int end = Optional.ofNullable(starts.higherKey(start)).orElse(code.size());
            List<Symbol> own = symbols.subMap(start, end).values().stream()
                    .map(symbol -> symbol.at(symbol.instruction() - start))
                    .toList();
            Optional<String> section = start == 0 ? Optional.of(linked.program().effectiveSection()) : Optional.empty();
            functions.add(new Assembly.Function(name, section, code.subList(start, end), own));
        });
        return new Assembly(license, maps, functions, types);
    }

    private static Symbol.Kind kind(Reference.Kind kind) {
        return switch (kind) {
            case MAP -> Symbol.Kind.MAP;
            case MAP_VALUE -> Symbol.Kind.MAP_VALUE;
            case FUNCTION -> Symbol.Kind.FUNCTION;
            case KERNEL_FUNCTION -> Symbol.Kind.KERNEL_FUNCTION;
            case KERNEL_VARIABLE -> Symbol.Kind.KERNEL_VARIABLE;
        };
    }

    private static NavigableMap<Integer, String> namedStarts(LinkedProgram linked) {
        NavigableMap<Integer, String> starts = new TreeMap<>();
        starts.put(0, unique(linked.program().name(), starts));
        linked.functionNames().forEach((start, name) -> starts.putIfAbsent(start, unique(name, starts)));
        return starts;
    }

    private static boolean leadsToFunction(Instruction insn) {
        return (insn.isCall() && insn.src() == Opcodes.PSEUDO_CALL)
                || (insn.isWideLoad() && insn.src() == Opcodes.PSEUDO_FUNC);
    }

    /** Returns a name that the assembler reads, and that is not taken. */
    private static String unique(String wanted, Map<?, String> taken) {
        String name = wanted.replaceAll("[^\\w.]|^(?=\\d|$)", "_");
        while (taken.containsValue(name)) {
            name += "_";
        }
        return name;
    }
}
