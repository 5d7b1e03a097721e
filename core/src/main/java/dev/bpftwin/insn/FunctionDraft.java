package dev.bpftwin.insn;

import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.insn.InstructionSyntax.Statement;
import dev.bpftwin.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A function that is being assembled. Names are settled last, as they may be defined after their use. */
final class FunctionDraft {
    private static final Map<String, Integer> HELPERS = helpers();

    private final String name;
    private final Optional<String> section;
    private final int firstLine;
    private final List<Instruction> instructions = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private final List<Use> uses = new ArrayList<>();

    private record Use(int index, Statement statement, int line) {}

    FunctionDraft(String name, Optional<String> section, int firstLine) {
        this.name = name;
        this.section = section;
        this.firstLine = firstLine;
    }

    private static Map<String, Integer> helpers() {
        Map<String, Integer> numbers = new HashMap<>();
        for (Helper helper : Helper.values()) {
            numbers.put(helper.functionName(), helper.number());
        }
        return numbers;
    }

    static boolean isHelper(String name) {
        return HELPERS.containsKey(name);
    }

    void label(String label) {
        if (labels.putIfAbsent(label, instructions.size()) != null) {
            throw new BadInputException("there is already a label named " + label);
        }
    }

    /** Returns the number that a labelled instruction has when it is loaded, which is known only of a program's own. */
    int placeInProgram(String label) {
        Integer place = labels.get(label);
        if (place == null) {
            throw new BadInputException(name + " has no label named " + label);
        }
        if (section.isEmpty()) {
            throw new BadInputException("a table in a subprogram takes the numbers of instructions, and no label");
        }
        return place;
    }

    void add(Statement statement, int line) {
        if (statement.role() != InstructionSyntax.Role.NONE) {
            uses.add(new Use(instructions.size(), statement, line));
        }
        instructions.addAll(statement.slots());
    }

    Assembly.Function finish(Set<String> functions, Set<String> maps) {
        if (instructions.isEmpty()) {
            throw new BadInputException("line " + firstLine + ": " + name + " has no instructions");
        }
        List<Symbol> symbols = new ArrayList<>();
        for (Use use : uses) {
            try {
                settle(use, functions, maps)
                        .ifPresent(kind -> symbols.add(new Symbol(
                                use.index(),
                                kind,
                                use.statement().name(),
                                use.statement().offset())));
            } catch (BadInputException e) {
                throw e.in("line " + use.line());
            }
        }
        return new Assembly.Function(name, section, instructions, symbols);
    }

    /** Fills in what is known here, and returns the kind of symbol if the rest is for a loader. */
    private Optional<Symbol.Kind> settle(Use use, Set<String> functions, Set<String> maps) {
        String target = use.statement().name();
        return switch (use.statement().role()) {
            case NONE -> Optional.empty();
            case JUMP -> jump(use.index(), target);
            case CALL -> call(use.index(), target, functions);
            case MAP -> declared(maps, "map", target, Symbol.Kind.MAP);
            case MAP_VALUE -> declared(maps, "map", target, Symbol.Kind.MAP_VALUE);
            case SUBPROGRAM -> declared(functions, "function", target, Symbol.Kind.FUNCTION);
            case KERNEL_SYMBOL -> Optional.of(Symbol.Kind.KERNEL_VARIABLE);
        };
    }

    private static Optional<Symbol.Kind> declared(Set<String> names, String what, String target, Symbol.Kind kind) {
        if (!names.contains(target)) {
            throw new BadInputException("there is no " + what + " named " + target);
        }
        return Optional.of(kind);
    }

    private Optional<Symbol.Kind> jump(int index, String label) {
        Integer target = labels.get(label);
        if (target == null) {
            throw new BadInputException(name + " has no label named " + label);
        }
        int distance = target - index - 1;
        Instruction insn = instructions.get(index);
        if (insn.code() == (Opcodes.JMP32 | Opcodes.JA)) {
            instructions.set(index, insn.withImm(distance));
        } else if (distance == (short) distance) {
            instructions.set(index, insn.withOffset(distance));
        } else {
            throw new BadInputException(label + " is too far for a 16-bit jump; use gotol");
        }
        return Optional.empty();
    }

    private Optional<Symbol.Kind> call(int index, String target, Set<String> functions) {
        Instruction insn = instructions.get(index);
        if (functions.contains(target)) {
            instructions.set(index, insn.withSrc(Opcodes.PSEUDO_CALL));
            return Optional.of(Symbol.Kind.FUNCTION);
        }
        Integer label = labels.get(target);
        Integer helper = HELPERS.get(target);
        if (label != null) {
            instructions.set(index, insn.withSrc(Opcodes.PSEUDO_CALL).withImm(label - index - 1));
        } else if (helper != null) {
            instructions.set(index, insn.withImm(helper));
        } else {
            instructions.set(index, insn.withSrc(Opcodes.PSEUDO_KFUNC_CALL));
            return Optional.of(Symbol.Kind.KERNEL_FUNCTION);
        }
        return Optional.empty();
    }
}
