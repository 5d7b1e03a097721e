package dev.bpftwin.loader;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.loader.internal.link.LinkedCode;
import dev.bpftwin.loader.internal.link.Symbolic;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A program followed by the subprograms that it reaches. Calls among them are relative; all else that it uses is a
 * {@link Reference}. {@link ObjectBuilder} takes these parts as they are.
 */
public final class LinkedProgram {
    private final ProgramSpec program;
    private final List<Instruction> instructions;
    private final List<Reference> references;
    private final List<MapSpec> maps;
    private final List<FunctionInfo> functions;
    private final Map<Integer, String> functionNames;
    private final List<LineInfo> lines;

    LinkedProgram(ProgramSpec program, LinkedCode code, Symbolic symbolic) {
        this.program = program;
        instructions = List.copyOf(symbolic.instructions());
        references = List.copyOf(symbolic.references());
        maps = List.copyOf(symbolic.maps());
        functions = List.copyOf(code.functions());
        functionNames = Collections.unmodifiableMap(code.names());
        lines = List.copyOf(code.lines());
    }

    /** Returns the program. */
    public ProgramSpec program() {
        return program;
    }

    /** Returns the instructions. One that has a reference has its final source register, and an immediate of 0. */
    public List<Instruction> instructions() {
        return instructions;
    }

    /** Returns the uses of maps and of the kernel's functions and variables, by ascending instruction. */
    public List<Reference> references() {
        return references;
    }

    /** Returns the maps that the references name. */
    public List<MapSpec> maps() {
        return maps;
    }

    /** Returns each function's name, by its first instruction in ascending order. */
    public Map<Integer, String> functionNames() {
        return functionNames;
    }

    /** Returns where each function starts and its type in {@link ObjectSpec#btf}, if the object says. */
    public List<FunctionInfo> functions() {
        return functions;
    }

    /** Returns the source lines, whose strings are in {@link ObjectSpec#btf}. */
    public List<LineInfo> lines() {
        return lines;
    }
}
