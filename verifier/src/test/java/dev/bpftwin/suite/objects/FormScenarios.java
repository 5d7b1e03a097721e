package dev.bpftwin.suite.objects;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Assembler;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LineInfo;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.witnesses.internal.script.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Programs that no compiler writes: any opcode with any field set, and descriptions that do not fit the code. */
final class FormScenarios {
    private static final List<Instruction> BEFORE = Assembler.instructions("r6 = r1\nr0 = 0\nr2 = r10\nr2 += -16");
    private static final List<Instruction> AFTER = Assembler.instructions("r0 = 0\nr0 = 0\nexit");
    /** The destination, source, offset and immediate. */
    private static final int[][] FIELDS = {
        {0, 0, 0, 0}, {2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 64}, {11, 0, 0, -1}, {2, 11, 0, 0}
    };

    private FormScenarios() {}

    static void opcodes(Session session) {
        for (int code = 0; code < 256; code++) {
            for (int[] fields : FIELDS) {
                load(session, new Instruction(code, fields[0], fields[1], fields[2], fields[3]));
            }
        }
    }

    /** The calls and 16-byte loads whose source field says what the immediate names. */
    static void pseudoInstructions(Session session) {
        for (int source = 0; source < 8; source++) {
            for (int immediate : new int[] {0, 1, -9, 0xfffff}) {
                for (int other : new int[] {0, -1, 1000}) {
                    load(session, new Instruction(Opcodes.JMP | Opcodes.CALL, 0, source, other, immediate));
                    // Which descriptors are open differs, but not that these are not.
                    int named =
                            source == Opcodes.PSEUDO_MAP_FD || source == Opcodes.PSEUDO_MAP_VALUE ? 0xfffff : immediate;
                    load(
                            session,
                            new Instruction(Opcodes.WIDE_LOAD, 0, source, 0, named),
                            new Instruction(0, 0, 0, 0, other));
                }
            }
        }
    }

    private static void load(Session session, Instruction... middle) {
        List<Instruction> code = new ArrayList<>(BEFORE);
        code.addAll(List.of(middle));
        code.addAll(AFTER);
        session.note(
                List.of(middle).toString(),
                session.kernel.loadProgram(program(code).build()));
    }

    static void descriptions(Session session) {
        Types types = new Types();
        int function = types.function("part", BtfType.Func.STATIC, Types.INT);
        int text = types.builder.string("source");
        int longText = types.builder.string("long".repeat(300));
        Descriptor btf = session.btf(types.bytes());
        List<Instruction> code = Assembler.instructions("r0 = 0 ll\ncall +1\nexit\nr0 = 0\nexit");
        int[][] starts = {{}, {0}, {0, 4}, {1, 4}, {0, 0}, {0, 3}, {0, 5}, {0, 1, 4}, {0, 4, 9}, {0, 4, 4}};
        for (int[] at : starts) {
            for (int type : new int[] {function, Types.INT, 99}) {
                List<FunctionInfo> functions = IntStream.of(at)
                        .mapToObj(start -> new FunctionInfo(start, type))
                        .toList();
                session.note(
                        functions.toString(),
                        session.kernel.loadProgram(
                                program(code).btf(btf).functions(functions).build()));
            }
            for (int[] strings : new int[][] {{text, text}, {text, longText}, {text, 9999}, {9999, text}}) {
                List<LineInfo> lines = IntStream.of(at)
                        .mapToObj(start -> new LineInfo(start, strings[0], strings[1], start << 10))
                        .toList();
                session.note(
                        lines.toString(),
                        session.kernel.loadProgram(
                                program(code).btf(btf).lines(lines).build()));
            }
        }
    }

    private static ProgramLoad.Builder program(List<Instruction> code) {
        return ProgramLoad.builder(ProgramType.SOCKET_FILTER, code)
                .license("GPL")
                .log(Session.WHOLE_LOG);
    }
}
