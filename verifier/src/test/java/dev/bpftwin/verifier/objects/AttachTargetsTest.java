package dev.bpftwin.verifier.objects;

import static dev.bpftwin.verifier.objects.Refusals.assertThatRefusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.attach.AttachTargets;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.syscall.ProgramAdmission;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class AttachTargetsTest {
    private final BtfBuilder kernel = new BtfBuilder();
    private final int integer = kernel.add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
    private final int task = struct("task_struct");
    private final int taskPointer = kernel.add(new BtfType.Pointer(task));

    private int struct(String name, BtfType.Member... members) {
        return kernel.add(new BtfType.Composite(BtfKind.STRUCT, name, 8, List.of(members)));
    }

    private int prototype(String... pointers) {
        return kernel.add(new BtfType.Prototype(
                integer,
                Arrays.stream(pointers)
                        .map(name -> new BtfType.Parameter(name, taskPointer))
                        .toList()));
    }

    private int function(String name, String... pointers) {
        return kernel.add(new BtfType.Func(name, prototype(pointers), BtfType.Func.STATIC));
    }

    private int operations(String name) {
        int id = struct(name, new BtfType.Member("enqueue", kernel.add(new BtfType.Pointer(prototype("", ""))), 0, 0));
        struct(
                "bpf_struct_ops_" + name,
                new BtfType.Member("common", integer, 0, 0),
                new BtfType.Member("data", id, 0, 0));
        return id;
    }

    private Program resolve(String release, ProgramType type, int how, int id) {
        Profile profile = Facts.of(release, kernel.build()).profile();
        ProgramLoad request = ProgramLoad.builder(type, List.of(new Instruction(0x95, 0, 0, 0, 0)))
                .expectedAttachType(how)
                .attachBtfId(id)
                .build();
        return AttachTargets.resolve(
                ProgramAdmission.admit(profile, request, new DescriptorTable(profile)),
                List.of(new SubprogramSummary(0, true, false, false, false, false, false)),
                new LogBuffer(profile, new KernelDialect(profile), LogRequest.NONE));
    }

    @Test
    void anIteratorsObjectIsTrustedOnNewerKernels() {
        int id = function("bpf_iter_task", "meta", "task");
        int how = AttachType.TRACE_ITER.number();
        ContextArgument argument = resolve("6.18.15", ProgramType.TRACING, how, id)
                .contextArguments()
                .get(0);
        assertThat(argument.offset()).isEqualTo(8);
        assertThat(argument.type().id()).isEqualTo(task);
        assertThat(argument.qualifiers()).isEqualTo(Qualifiers.of(Qualifier.NULLABLE, Qualifier.TRUSTED));
        assertThat(resolve("6.1.195", ProgramType.TRACING, how, id)
                        .contextArguments()
                        .get(0)
                        .qualifiers())
                .isEqualTo(Qualifiers.of(Qualifier.NULLABLE));
    }

    @Test
    void functionsThatNeverReturnAreRefusedInEachKernelsWords() {
        int id = function("do_exit");
        int how = AttachType.TRACE_FEXIT.number();
        assertThat(resolve("6.1.195", ProgramType.TRACING, how, id).attachName())
                .isEqualTo("do_exit");
        assertThatRefusal(Facts.of("6.12.121").profile(), () -> resolve("6.12.121", ProgramType.TRACING, how, id))
                .isEqualTo("Attaching fexit/fmod_ret to __noreturn functions is rejected.\n");
        assertThatRefusal(Facts.of("6.18.15").profile(), () -> resolve("6.18.15", ProgramType.TRACING, how, id))
                .isEqualTo("Attaching fexit/fmod_ret to __noreturn function 'do_exit' is rejected.\n");
    }

    @Test
    void aStubMarksTheArgumentsOfAMember() {
        int id = operations("Qdisc_ops");
        function("Qdisc_ops__enqueue", "first__ref", "second__nullable");
        Program program = resolve("6.18.15", ProgramType.STRUCT_OPS, 0, id);
        assertThat(program.structOpsName()).isEqualTo("Qdisc_ops");
        assertThat(program.contextArguments())
                .extracting(ContextArgument::referenced)
                .containsExactly(true, false);
        assertThatRefusal(Facts.of("6.18.15").profile(), () -> resolve("6.18.15", ProgramType.STRUCT_OPS, 1, id))
                .isEqualTo("attach to invalid member idx 1 of struct Qdisc_ops\n");
    }

    @Test
    void anUnknownStructOfOperationsIsUndecided() {
        int id = operations("future_ops");
        assertThatThrownBy(() -> resolve("6.18.15", ProgramType.STRUCT_OPS, 0, id))
                .isInstanceOf(Undecided.class);
    }
}
