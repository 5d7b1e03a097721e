package dev.bpftwin.loader.internal.model;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The code of a program or a subprogram. Instructions are counted from its own start.
 *
 * @param start where it starts in its section
 * @param defect why it cannot be linked, which concerns only the programs that reach it
 */
public record Function(
        String name,
        int start,
        List<Instruction> instructions,
        List<Relocation> relocations,
        List<CoreAccess> coreAccesses,
        List<FunctionInfo> types,
        List<LineInfo> lines,
        @Nullable String defect) {
    /** An instruction that depends on the layout of the kernel's types. */
    public record CoreAccess(int instruction, CoreQuery query) {}

    /** Returns the parts of one kind that the code refers to, in its order. */
    public List<Integer> targets(Relocation.Kind kind) {
        return relocations.stream()
                .filter(use -> use.kind() == kind)
                .map(Relocation::target)
                .toList();
    }
}
