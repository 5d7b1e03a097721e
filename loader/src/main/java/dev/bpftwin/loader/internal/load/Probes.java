package dev.bpftwin.loader.internal.load;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;

/** Finds out whether a kernel has a feature, by giving it the smallest thing that needs the feature. */
final class Probes {
    private static final Instruction EXIT = new Instruction(Opcodes.JMP | Opcodes.EXIT, 0, 0, 0, 0);
    private static final Instruction CLEAR_R0 = new Instruction(Opcodes.ALU64 | Opcodes.MOV, 0, 0, 0, 0);

    private final Kernel kernel;
    private final ByteOrder order;
    private final BtfBuilder types = new BtfBuilder();
    private final int integer = types.add(new BtfType.Int("int", Integer.BYTES, BtfType.Int.SIGNED, 0, Integer.SIZE));

    Probes(Kernel kernel, ByteOrder order) {
        this.kernel = kernel;
        this.order = order;
    }

    boolean run(Feature feature) {
        Outcome answer = switch (feature) {
            case BTF_FLOAT -> loadType(new BtfType.FloatType("float", Float.BYTES));
            case BTF_DECL_TAG -> loadType(new BtfType.DeclTag("tag", variable(), -1, false));
            case BTF_TYPE_TAG -> loadType(new BtfType.Modifier(BtfKind.TYPE_TAG, "tag", integer, false));
            case BTF_ENUM64 -> loadType(new BtfType.Enumeration(BtfKind.ENUM64, "wide", Long.BYTES, false, List.of()));
            case BTF_OPTIONAL_SECTION ->
                loadType(new BtfType.Section(
                        "?.data", Integer.BYTES, List.of(new BtfType.SectionEntry(variable(), 0, Integer.BYTES))));
            case CONTEXT_ARGUMENT_TAG -> passContext();
            case FAR_MAP_OFFSETS -> loadAddress(MapType.ARRAY, 1 << 30);
            case PER_CPU_DATA -> loadAddress(MapType.PERCPU_ARRAY, 0);
            case ATTACH_COOKIE ->
                kernel.loadProgram(ProgramLoad.builder(
                                ProgramType.TRACEPOINT, List.of(call(0, Helper.GET_ATTACH_COOKIE.number()), EXIT))
                        .build());
        };
        try (answer) {
            if (answer.verdict() == Verdict.UNDECIDED) {
                String name = feature.name().toLowerCase(Locale.ROOT).replace('_', ' ');
                throw Failure.of(Stage.RELOCATION, "cannot tell whether this kernel has " + name, answer);
            }
            // That offset is refused either way; only the words tell whether it was for its size alone.
            return feature == Feature.FAR_MAP_OFFSETS
                    ? answer.log().text().contains("invalid access to map value pointer")
                    : answer.verdict() == Verdict.ACCEPTED;
        }
    }

    private int variable() {
        return types.add(new BtfType.Variable("x", integer, BtfType.Func.STATIC));
    }

    private Outcome loadType(BtfType type) {
        types.add(type);
        return kernel.loadBtf(types.bytes(order), LogRequest.NONE);
    }

    /** Without the tag's meaning, a global function cannot take a pointer to void. */
    private Outcome passContext() {
        BtfType.Parameter context = new BtfType.Parameter("ctx", types.add(new BtfType.Pointer(0)));
        int prototype = types.add(new BtfType.Prototype(integer, List.of(context)));
        int caller = types.add(new BtfType.Func("caller", prototype, BtfType.Func.GLOBAL));
        int callee = types.add(new BtfType.Func("callee", prototype, BtfType.Func.GLOBAL));
        try (Outcome btf = loadType(new BtfType.DeclTag(ContextArguments.TAG, callee, 0, false))) {
            return btf.verdict() != Verdict.ACCEPTED
                    ? btf
                    : kernel.loadProgram(ProgramLoad.builder(
                                    ProgramType.SOCKET_FILTER,
                                    List.of(call(Opcodes.PSEUDO_CALL, 1), EXIT, CLEAR_R0, EXIT))
                            .btf(btf.descriptor())
                            .functions(List.of(new FunctionInfo(0, caller), new FunctionInfo(2, callee)))
                            .build());
        }
    }

    private Outcome loadAddress(MapType type, int offset) {
        MapCreate request = MapCreate.builder(type.number())
                .keySize(Integer.BYTES)
                .valueSize(Long.BYTES)
                .maxEntries(1)
                .build();
        try (Outcome map = kernel.createMap(request)) {
            if (map.verdict() != Verdict.ACCEPTED) {
                return map;
            }
            List<Instruction> code = List.of(
                    new Instruction(
                            Opcodes.WIDE_LOAD,
                            1,
                            Opcodes.PSEUDO_MAP_VALUE,
                            0,
                            map.descriptor().number()),
                    new Instruction(0, 0, 0, 0, offset),
                    CLEAR_R0,
                    EXIT);
            return kernel.loadProgram(ProgramLoad.builder(ProgramType.SOCKET_FILTER, code)
                    .log(LogRequest.level(LogRequest.STATISTICS))
                    .build());
        }
    }

    private static Instruction call(int source, int target) {
        return new Instruction(Opcodes.JMP | Opcodes.CALL, 0, source, 0, target);
    }
}
