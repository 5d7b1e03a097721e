package dev.bpftwin.witnesses.internal.script;

import static java.util.Objects.requireNonNull;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Descriptor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A program, followed by the functions that it reaches. */
final class LinkedCode {
    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Symbol> symbols = new ArrayList<>();
    private final Map<String, Integer> starts = new LinkedHashMap<>();

    LinkedCode(Assembly assembly, Assembly.Function program) {
        append(assembly, program);
    }

    private void append(Assembly assembly, Assembly.Function function) {
        int start = instructions.size();
        starts.put(function.name(), start);
        instructions.addAll(function.instructions());
        for (Symbol symbol : function.symbols()) {
            symbols.add(symbol.at(start + symbol.instruction()));
            if (symbol.kind() == Symbol.Kind.FUNCTION && !starts.containsKey(symbol.name())) {
                assembly.functions().stream()
                        .filter(callee -> callee.name().equals(symbol.name()))
                        .forEach(callee -> append(assembly, callee));
            }
        }
    }

    List<Instruction> instructions() {
        return instructions;
    }

    Map<String, Integer> starts() {
        return starts;
    }

    List<String> maps() {
        return symbols.stream()
                .filter(symbol -> symbol.kind() == Symbol.Kind.MAP || symbol.kind() == Symbol.Kind.MAP_VALUE)
                .map(Symbol::name)
                .toList();
    }

    boolean takesAddresses() {
        return symbols.stream()
                .anyMatch(symbol -> symbol.kind() == Symbol.Kind.FUNCTION
                        && instructions.get(symbol.instruction()).isWideLoad());
    }

    /** Returns the instructions with a number for each name. */
    List<Instruction> bind(Map<String, Descriptor> maps, KernelNames kernel) {
        List<Instruction> bound = new ArrayList<>(instructions);
        for (Symbol symbol : symbols) {
            int at = symbol.instruction();
            Instruction use = bound.get(at);
            String name = symbol.name();
            bound.set(
                    at,
                    switch (symbol.kind()) {
                        case MAP ->
                            use.withSrc(Opcodes.PSEUDO_MAP_FD)
                                    .withImm(requireNonNull(maps.get(name)).number());
                        case MAP_VALUE ->
                            use.withSrc(Opcodes.PSEUDO_MAP_VALUE)
                                    .withImm(requireNonNull(maps.get(name)).number());
                        case FUNCTION ->
                            use.withSrc(use.isCall() ? Opcodes.PSEUDO_CALL : Opcodes.PSEUDO_FUNC)
                                    .withImm(requireNonNull(starts.get(name)) - at - 1);
                        case KERNEL_FUNCTION -> use.withImm(kernel.id(name, BtfKind.FUNC));
                        case KERNEL_VARIABLE ->
                            use.withSrc(Opcodes.PSEUDO_BTF_ID).withImm(kernel.id(name, BtfKind.VAR, BtfKind.FUNC));
                    });
            if (symbol.kind() == Symbol.Kind.MAP_VALUE) {
                bound.set(at + 1, bound.get(at + 1).withImm(symbol.offset()));
            }
        }
        return bound;
    }
}
