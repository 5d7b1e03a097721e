package dev.bpftwin.kerneltests.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.LinkedProgram;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Clang;
import dev.bpftwin.matrix.internal.run.Input;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;

/** Runs what the loader loaded, since a wrong offset or descriptor can still get past the verifier. */
class LoaderOnKernelsTest {
    private static final String OLDEST = "vm:debian/bullseye/5.10";
    private static final String OLD = Fixtures.VM_6_1;
    private static final String RECENT = Fixtures.VM_6_18;
    private static final int PACKET_BYTES = 64;

    private static ObjectSpec compile(String name, String... flags) throws URISyntaxException {
        assumeTrue(Clang.DEFAULT.find().isPresent(), "needs clang");
        Path source = Path.of(LoaderOnKernelsTest.class.getResource(name).toURI());
        return Input.of(Workload.of(source).toBuilder()
                        .compilerFlags(List.of(flags))
                        .build())
                .get(0)
                .read();
    }

    private static int run(TestKernel kernel, LiveObject live, String program) {
        boolean takesPacket = live.spec().program(program).orElseThrow().type() != ProgramType.SYSCALL;
        TestRun run = TestRun.of(new byte[takesPacket ? PACKET_BYTES : 0]);
        return ((SyscallKernel) kernel.kernel())
                .testRun(live.program(program), run)
                .returnValue();
    }

    @KernelTest({OLDEST, OLD, RECENT})
    void onePortableObjectRunsEverywhere(TestKernel kernel) throws URISyntaxException {
        ObjectSpec spec = compile("portable.c").withPresets(List.of(Preset.parse("factor = 7")));
        KernelFacts facts = kernel.kernel().facts();
        Btf types = facts.btf().orElseThrow();
        BtfType.Member pid =
                types
                        .composite(types.find("task_struct", BtfKind.STRUCT).orElseThrow())
                        .orElseThrow()
                        .members()
                        .stream()
                        .filter(member -> member.name().equals("pid"))
                        .findFirst()
                        .orElseThrow();
        try (LiveObject live = kernel.loader().load(spec, LoadOptions.DEFAULT)) {
            assertThat(run(kernel, live, "globals")).isEqualTo(107);
            assertThat(run(kernel, live, "globals")).isEqualTo(114);
            assertThat(run(kernel, live, "context_argument")).isEqualTo(PACKET_BYTES);
            assertThat(run(kernel, live, "tail_calls")).isEqualTo(77);
            assertThat(run(kernel, live, "nested_maps")).isEqualTo(31);
            assertThat(run(kernel, live, "field_offset")).isEqualTo(pid.bitOffset() / Byte.SIZE);
            assertThat(run(kernel, live, "guarded_kfunc")).isEqualTo(5);
            assertThat(facts.config().orElseThrow().value("CONFIG_HZ"))
                    .contains(Integer.toString(run(kernel, live, "option")));

            try (ProgramResult poisoned = live.check("missing_field")) {
                assertThat(poisoned.stage()).isEqualTo(Stage.VERIFIER);
                assertThat(poisoned.reason()).isEqualTo("this kernel has no field struct task_struct.never_existed");
                assertThat(poisoned.warnings()).isEmpty();
            }
            LoadOptions.TargetProgram target = new LoadOptions.TargetProgram(
                    live.program("replaceable"), spec.btf().orElseThrow());
            try (LiveObject second = kernel.loader()
                            .open(
                                    spec,
                                    LoadOptions.builder()
                                            .targetProgram("replacement", target)
                                            .build());
                    ProgramResult replacement = second.check("replacement")) {
                assertThat(replacement.reason()).isEmpty();
                assertThat(replacement.program().type()).isEqualTo(ProgramType.EXT);
            }
        }
    }

    @KernelTest(RECENT)
    void callbacksExceptionsAndArenasRun(TestKernel kernel) throws URISyntaxException {
        try (LiveObject live = kernel.loader().load(compile("recent.c"), LoadOptions.DEFAULT)) {
            assertThat(run(kernel, live, "callback")).isEqualTo(10);
            assertThat(run(kernel, live, "throws")).isEqualTo(42);
            assertThat(run(kernel, live, "free_pages")).isEqualTo(1);
        }
    }

    @KernelTest(OLD)
    void whatAnOldKernelLacksFailsOnlyItsUsers(TestKernel kernel) throws URISyntaxException {
        assertThat(kernel.loader().check(compile("recent.c"), LoadOptions.DEFAULT))
                .extracting(ProgramResult::toString)
                .containsExactly(
                        "callback: accepted",
                        "throws: rejected: this kernel has no kfunc bpf_throw",
                        "free_pages: rejected: this kernel has no kfunc bpf_arena_alloc_pages");
    }

    @KernelTest(RECENT)
    void aBuiltCallbackGetsTheTypesThatTheKernelDemands(TestKernel kernel) throws URISyntaxException {
        LinkedProgram linked = compile("recent.c").link("callback");
        ObjectSpec built = ObjectSpec.builder("built")
                .program(linked.program(), linked.instructions(), linked.references())
                .build();
        try (LiveObject live = kernel.loader().load(built, LoadOptions.DEFAULT)) {
            assertThat(run(kernel, live, "callback")).isEqualTo(10);
        }
    }

    @KernelTest(RECENT)
    void theOtherByteOrderIsRefused(TestKernel kernel) throws URISyntaxException {
        assertThat(kernel.loader().check(compile("recent.c", "--target=bpfeb"), LoadOptions.DEFAULT))
                .extracting(ProgramResult::errno)
                .containsExactly(Errno.ENOEXEC, Errno.ENOEXEC, Errno.ENOEXEC);
    }
}
