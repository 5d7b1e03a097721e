package dev.bpftwin.matrix.reduce;

import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A function as steps. Each edit gives a new one, whose jumps still lead where they did. */
record Body(String name, List<Step> steps) {
    static Body of(Assembly.Function function) {
        List<Instruction> code = function.instructions();
        Map<Integer, Symbol> symbols = new HashMap<>();
        function.symbols().forEach(symbol -> symbols.put(symbol.instruction(), symbol));
        List<Integer> starts = new ArrayList<>();
        Map<Integer, Integer> stepAt = new HashMap<>();
        for (int slot = 0; slot < code.size(); slot += code.get(slot).isWideLoad() ? 2 : 1) {
            stepAt.put(slot, starts.size());
            starts.add(slot);
        }
        List<Step> steps = new ArrayList<>();
        for (int slot : starts) {
            Instruction insn = code.get(slot);
            steps.add(new Step(
                    code.subList(slot, Math.min(code.size(), slot + (insn.isWideLoad() ? 2 : 1))),
                    Optional.ofNullable(symbols.get(slot)),
                    stepAt.getOrDefault(insn.jumpTarget(slot).orElse(-1), Step.NOWHERE)));
        }
        return new Body(function.name(), steps);
    }

    Assembly.Function toFunction(Optional<String> section) {
        int[] starts = new int[steps.size()];
        for (int i = 1; i < starts.length; i++) {
            starts[i] = starts[i - 1] + steps.get(i - 1).slots().size();
        }
        List<Instruction> code = new ArrayList<>();
        List<Symbol> symbols = new ArrayList<>();
        for (Step step : steps) {
            step.symbol().ifPresent(symbol -> symbols.add(symbol.at(code.size())));
            if (step.target() == Step.NOWHERE) {
                code.addAll(step.slots());
            } else {
                int distance = starts[step.target()] - code.size() - 1;
                boolean isLong = step.insn().code() == (Opcodes.JMP32 | Opcodes.JA);
                code.add(isLong ? step.insn().withImm(distance) : step.insn().withOffset((short) distance));
            }
        }
        return new Assembly.Function(name, section, code, symbols);
    }

    /** Removes steps. A jump to one of them goes to the next that stays, and an exit is added if the end needs one. */
    Body without(IntPredicate removed) {
        int[] moved = new int[steps.size()];
        List<Step> kept = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            moved[i] = kept.size();
            if (!removed.test(i)) {
                kept.add(steps.get(i));
            }
        }
        kept.replaceAll(step -> step.target() == Step.NOWHERE ? step : step.to(moved[step.target()]));
        boolean openEnded =
                kept.isEmpty() || (kept.get(kept.size() - 1).fallsThrough() && removed.test(steps.size() - 1));
        if (openEnded || kept.stream().anyMatch(step -> step.target() == kept.size())) {
            kept.add(Step.EXIT);
        }
        return new Body(name, kept);
    }

    Body with(int index, Step step) {
        List<Step> changed = new ArrayList<>(steps);
        changed.set(index, step);
        return new Body(name, changed);
    }

    /** Removes a copy between registers, and has the steps after it use the original. */
    Body withoutCopy(int index) {
        Instruction copy = steps.get(index).insn();
        List<Step> changed = new ArrayList<>(steps);
        changed.subList(index + 1, changed.size()).replaceAll(step -> step.renaming(copy.dst(), copy.src()));
        return new Body(name, changed).without(i -> i == index);
    }

    /** Removes what no path reaches, which a verifier would refuse before it saw anything else. */
    Body reachable() {
        BitSet reached = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>(List.of(0));
        while (!pending.isEmpty()) {
            int index = pending.pop();
            if (index != Step.NOWHERE && index < steps.size() && !reached.get(index)) {
                reached.set(index);
                pending.push(steps.get(index).target());
                pending.push(steps.get(index).fallsThrough() ? index + 1 : Step.NOWHERE);
            }
        }
        return reached.cardinality() == steps.size() ? this : without(i -> !reached.get(i));
    }
}
