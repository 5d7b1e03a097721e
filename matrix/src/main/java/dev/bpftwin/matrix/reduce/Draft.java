package dev.bpftwin.matrix.reduce;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Assembly.DeclaredMap;
import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.Opcodes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A program on its way to being small.
 *
 * @param bodies the program, then its subprograms
 */
record Draft(String license, String section, List<Body> bodies, List<DeclaredMap> maps, Optional<Btf> types) {
    static Draft of(Assembly assembly) {
        String section = assembly.functions().get(0).section().orElseThrow();
        List<Body> bodies = assembly.functions().stream().map(Body::of).toList();
        return new Draft(assembly.license(), section, bodies, assembly.maps(), assembly.types());
    }

    Assembly toAssembly() {
        List<Assembly.Function> functions = new ArrayList<>();
        bodies.forEach(
                body -> functions.add(body.toFunction(functions.isEmpty() ? Optional.of(section) : Optional.empty())));
        return new Assembly(license, maps, functions, types);
    }

    int slots() {
        return bodies.stream()
                .flatMap(body -> body.steps().stream())
                .mapToInt(step -> step.slots().size())
                .sum();
    }

    /** Returns a measure that every edit worth keeping lowers, so that reducing comes to an end. */
    long weight() {
        long involved = bodies.stream()
                .flatMap(body -> body.steps().stream())
                .filter(step -> step.insn().code() != (Opcodes.ALU64 | Opcodes.MOV) && step.fallsThrough())
                .count();
        return ((long) slots() << 32) + involved;
    }

    Draft with(int index, Body body) {
        List<Body> changed = new ArrayList<>(bodies);
        changed.set(index, body);
        return new Draft(license, section, changed, maps, types);
    }

    Draft with(List<DeclaredMap> newMaps, Optional<Btf> newTypes) {
        return new Draft(license, section, bodies, newMaps, newTypes);
    }

    /** Returns this draft without the functions and maps that it does not use, nor, if asked, its unreachable code. */
    Draft tidy(boolean dropsUnreachable) {
        Map<String, Body> byName = new HashMap<>();
        bodies.forEach(body -> byName.put(body.name(), body));
        Map<String, Body> used = new HashMap<>();
        Set<String> usedMaps = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(bodies.get(0).name()));
        while (!pending.isEmpty()) {
            Body body = byName.remove(pending.pop());
            if (body == null) {
                continue;
            }
            Body kept = dropsUnreachable ? body.reachable() : body;
            used.put(body.name(), kept);
            kept.steps().stream()
                    .flatMap(step -> step.symbol().stream())
                    .forEach(symbol -> (symbol.kind() == Symbol.Kind.FUNCTION ? pending : usedMaps).add(symbol.name()));
        }
        return new Draft(
                license,
                section,
                bodies.stream()
                        .map(Body::name)
                        .filter(used::containsKey)
                        .map(used::get)
                        .toList(),
                maps.stream()
                        .filter(map -> usedMaps.contains(map.definition().name()))
                        .toList(),
                types);
    }
}
