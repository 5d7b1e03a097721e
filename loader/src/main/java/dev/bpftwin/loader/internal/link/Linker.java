package dev.bpftwin.loader.internal.link;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.ObjectModel;
import dev.bpftwin.loader.internal.model.Program;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lays subprograms out in the order that the object's loader would, so that logs number them alike. */
public final class Linker {
    private final List<Function> functions;
    private final LinkedCode code = new LinkedCode();
    private final Map<Integer, Integer> starts = new HashMap<>();
    private final Deque<Relocation> pending = new ArrayDeque<>();

    private Linker(List<Function> functions) {
        this.functions = functions;
    }

    /** Links a program and, if asked, its exception callback, which is dead code to a kernel without exceptions. */
    public static LinkedCode link(ObjectModel model, Program program, boolean withExceptionCallback) {
        Linker linker = new Linker(model.code().functions());
        linker.place(program.function());
        layout(model, program).forEach(linker::place);
        linker.include(program.function());
        if (withExceptionCallback && program.exceptionCallback() >= 0) {
            linker.include(program.exceptionCallback());
        }
        return linker.code;
    }

    /** Returns the subprograms whose order does not follow from going depth first. */
    private static Collection<Integer> layout(ObjectModel model, Program program) {
        return switch (model.reading().linking()) {
            case DEPTH_FIRST -> List.of();
            case BREADTH_FIRST -> model.code().reachedBy(new Program(program.spec(), program.function(), -1));
            case WHOLE_TEXT -> model.code().reachedBy(program).size() == 1 ? List.of() : model.subprograms();
        };
    }

    private void include(int function) {
        place(function);
        while (!pending.isEmpty()) {
            Relocation use = pending.pop();
            int at = use.instruction();
            int distance = place(use.target()) - at - 1;
            Instruction insn = code.get(at);
            code.set(
                    at,
                    insn.withSrc(insn.isCall() ? Opcodes.PSEUDO_CALL : Opcodes.PSEUDO_FUNC)
                            .withImm(distance));
        }
    }

    private int place(int index) {
        Integer known = starts.get(index);
        if (known != null) {
            return known;
        }
        Function function = functions.get(index);
        int start = code.append(function);
        starts.put(index, start);
        for (int i = function.relocations().size() - 1; i >= 0; i--) {
            Relocation use = function.relocations().get(i);
            if (use.kind() == Relocation.Kind.FUNCTION) {
                pending.push(new Relocation(start + use.instruction(), use.kind(), use.target(), 0));
            }
        }
        return start;
    }
}
