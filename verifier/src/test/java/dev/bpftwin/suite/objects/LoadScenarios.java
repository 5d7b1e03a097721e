package dev.bpftwin.suite.objects;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.FunctionInfo;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.witnesses.internal.script.Session;
import java.util.List;
import java.util.stream.IntStream;

/** Loads of a program that only returns 0, so that all depends on the request and the attach target. */
final class LoadScenarios {
    private static final Instruction RESULT = new Instruction(0xb7, 0, 0, 0, 0);
    private static final Instruction EXIT = new Instruction(0x95, 0, 0, 0, 0);
    private static final List<AttachType> TRACING = List.of(
            AttachType.TRACE_FENTRY,
            AttachType.TRACE_FEXIT,
            AttachType.MODIFY_RETURN,
            AttachType.TRACE_ITER,
            AttachType.TRACE_RAW_TP,
            AttachType.XDP);
    private static final List<String> FUNCTIONS = List.of(
            "bpf_fentry_test1",
            "bpf_modify_return_test",
            "security_file_open",
            "__x64_sys_getpid",
            "do_exit",
            "migrate_disable",
            "__rcu_read_lock",
            "_printk",
            "bpf_lsm_verify_prog",
            "bpf_lsm_file_open",
            "update_socket_protocol");

    private LoadScenarios() {}

    private static ProgramLoad.Builder program(ProgramType type) {
        return ProgramLoad.builder(type, List.of(RESULT, EXIT)).log(new LogRequest(1, 4096));
    }

    static void requests(Session session) {
        for (ProgramType type : ProgramType.values()) {
            for (int attach : new int[] {0, 1, 8, 12, 22, 36, 40, 45, 49, 99}) {
                load(
                        session,
                        type + " expecting " + attach,
                        program(type).expectedAttachType(attach).build());
            }
            load(
                    session,
                    type + " sleepable",
                    program(type).flags(ProgramLoad.SLEEPABLE).build());
            load(session, type + " with a target", program(type).attachBtfId(1).build());
        }
        for (int bit = 0; bit < 10; bit++) {
            load(
                    session,
                    "flag " + bit,
                    program(ProgramType.SOCKET_FILTER).flags(1 << bit).build());
        }
        load(session, "bad name", program(ProgramType.SOCKET_FILTER).name("a b").build());
        load(
                session,
                "empty",
                ProgramLoad.builder(ProgramType.SOCKET_FILTER, List.of()).build());
    }

    /** Tries chosen functions in every way, and each {@code stride}th hook, tracepoint and function in its own. */
    static void kernelTargets(Session session, int stride) {
        Btf btf = session.types();
        for (String name : FUNCTIONS) {
            btf.find(name, BtfKind.FUNC).ifPresent(id -> {
                TRACING.forEach(how -> attach(session, btf, ProgramType.TRACING, how.number(), id));
                attach(session, btf, ProgramType.LSM, AttachType.LSM_MAC.number(), id);
                attach(session, btf, ProgramType.LSM, AttachType.LSM_CGROUP.number(), id);
            });
        }
        for (int id = 1; id < btf.typeCount(); id++) {
            BtfType type = btf.type(id);
            boolean function = type.kind() == BtfKind.FUNC;
            if (function && type.name().startsWith("bpf_iter_")) {
                attach(session, btf, ProgramType.TRACING, AttachType.TRACE_ITER.number(), id);
            } else if (function && type.name().startsWith("bpf_lsm_") && id % stride == 0) {
                attach(session, btf, ProgramType.LSM, AttachType.LSM_MAC.number(), id);
            } else if (type.name().startsWith("btf_trace_") && id % stride == 0) {
                attach(session, btf, ProgramType.TRACING, AttachType.TRACE_RAW_TP.number(), id);
            } else if (function && id % (100 * stride) == 0) {
                attach(session, btf, ProgramType.TRACING, AttachType.TRACE_FEXIT.number(), id);
            } else if (type instanceof BtfType.Composite struct
                    && btf.find("bpf_struct_ops_" + struct.name(), BtfKind.STRUCT)
                            .isPresent()) {
                int target = id;
                IntStream.rangeClosed(0, struct.members().size())
                        .forEach(member -> attach(session, btf, ProgramType.STRUCT_OPS, member, target));
            }
        }
    }

    private static void attach(Session session, Btf btf, ProgramType type, int how, int id) {
        for (int flags : new int[] {0, ProgramLoad.SLEEPABLE}) {
            String name = type + " " + how + " on " + btf.type(id).name() + " with flags " + flags;
            load(
                    session,
                    name,
                    program(type)
                            .expectedAttachType(how)
                            .attachBtfId(id)
                            .flags(flags)
                            .build());
        }
    }

    /** Traces and replaces the functions of another program, with signatures that do and do not match. */
    static void programTargets(Session session) {
        Types types = new Types();
        BtfType.Parameter context = new BtfType.Parameter("c", types.pointer(types.struct("xdp_md", 24)));
        List<Integer> functions = List.of(
                types.function("entry", BtfType.Func.GLOBAL, Types.INT, context),
                types.function("hidden", BtfType.Func.STATIC, Types.INT, context),
                types.function("bare", BtfType.Func.GLOBAL, Types.INT),
                types.function("number", BtfType.Func.GLOBAL, Types.INT, new BtfType.Parameter("n", Types.INT)),
                types.function("wider", BtfType.Func.GLOBAL, Types.INT, new BtfType.Parameter("n", Types.LONG)),
                types.function(
                        "other",
                        BtfType.Func.GLOBAL,
                        Types.INT,
                        new BtfType.Parameter("c", types.pointer(types.struct("__sk_buff", 8)))));
        byte[] blob = types.bytes();
        List<Instruction> calling = List.of(new Instruction(0x85, 0, 1, 0, 2), RESULT, EXIT, RESULT, EXIT);
        for (int callee : functions.subList(0, 3)) {
            for (int own : functions) {
                session.scenario("function " + own + " on function " + callee, run -> {
                    Descriptor btf = run.btf(blob);
                    Descriptor host = note(
                            run,
                            ProgramLoad.builder(ProgramType.XDP, calling)
                                    .btf(btf)
                                    .functions(
                                            List.of(new FunctionInfo(0, functions.get(0)), new FunctionInfo(3, callee)))
                                    .build());
                    ProgramLoad.Builder extension =
                            program(ProgramType.EXT).btf(btf).functions(List.of(new FunctionInfo(0, own)));
                    Descriptor replaced = note(
                            run,
                            extension.attachTarget(host).attachBtfId(callee).build());
                    note(run, extension.attachTarget(replaced).attachBtfId(own).build());
                    Descriptor target = host;
                    for (int depth = 0; depth < 3 && target != null; depth++) {
                        target = note(
                                run,
                                program(ProgramType.TRACING)
                                        .btf(btf)
                                        .functions(List.of(new FunctionInfo(0, callee)))
                                        .expectedAttachType(AttachType.TRACE_FENTRY.number())
                                        .attachTarget(target)
                                        .attachBtfId(depth == 0 ? own : callee)
                                        .build());
                    }
                });
            }
        }
    }

    /** The first program in a program array decides which others may follow. */
    static void programArrays(Session session) {
        List<ProgramLoad> programs = List.of(
                program(ProgramType.XDP).build(),
                program(ProgramType.XDP).flags(ProgramLoad.XDP_HAS_FRAGS).build(),
                program(ProgramType.XDP)
                        .expectedAttachType(AttachType.XDP.number())
                        .build(),
                program(ProgramType.SCHED_CLS).build());
        for (ProgramLoad first : programs) {
            session.scenario("array owned by program " + programs.indexOf(first), run -> {
                Descriptor array = run.note(run.kernel.createMap(
                        MapScenarios.good(MapType.PROG_ARRAY).build()));
                List<Instruction> using = List.of(
                        new Instruction(0x18, 1, 1, 0, array.number()), new Instruction(0, 0, 0, 0, 0), RESULT, EXIT);
                note(
                        run,
                        ProgramLoad.builder(first.type(), using)
                                .flags(first.flags())
                                .expectedAttachType(first.expectedAttachType())
                                .build());
                for (ProgramLoad later : programs) {
                    Descriptor loaded = note(run, later);
                    if (loaded != null) {
                        byte[] value = MapScenarios.word(loaded.number());
                        run.attempt(() -> run.kernel.updateElement(array, MapScenarios.word(0), value, 0));
                    }
                }
                note(run, ProgramLoad.builder(ProgramType.XDP, using).build());
            });
        }
    }

    private static void load(Session session, String name, ProgramLoad request) {
        session.note(name, session.kernel.loadProgram(request));
    }

    private static Descriptor note(Session run, ProgramLoad request) {
        return run.note(run.kernel.loadProgram(request));
    }
}
