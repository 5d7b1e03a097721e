package dev.bpftwin.kerneltests.guest;

import static dev.bpftwin.junit.Fixtures.VM_6_1;
import static dev.bpftwin.junit.Fixtures.VM_6_12;
import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.junit.Fixtures;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Conventions;
import dev.bpftwin.loader.Setting;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Column;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.check.Check;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttachTest {
    private static final TargetOptions ATTACHING = TargetOptions.defaults().withAttach(true);

    private static Map<String, Result> check(Workload workload, String target, TargetOptions options) {
        return Fixtures.orSkip(() -> Check.DEFAULT.run(workload, Target.parse(target, options))).results().stream()
                .collect(Collectors.toMap(result -> result.name().program(), result -> result));
    }

    @ParameterizedTest
    @CsvSource({VM_6_1 + ", -DOLD", VM_6_18 + ", -DRECENT"})
    void eachProgramGoesWhereItsSectionSays(String vm, String flag) {
        Map<String, Result> results = check(
                Sources.workload("hooks.c").toBuilder()
                        .compilerFlags(List.of(flag))
                        .build(),
                vm,
                ATTACHING);
        assertThat(results).hasSizeGreaterThan(35).allSatisfy((name, result) -> {
            List<Object> expected = switch (name.substring(0, name.indexOf('_'))) {
                case "attached" -> List.of(Answer.SUCCESS, "attach", "");
                case "refused" -> List.of(Answer.FAILURE, "attach", "it loads, but does not attach");
                default -> List.of(Answer.SUCCESS, "verifier", "not attached");
            };
            assertThat(List.<Object>of(
                            result.answer(),
                            result.text(Column.STAGE),
                            result.reason().replaceFirst("(:| to ).*", "")))
                    .as(result.summary())
                    .isEqualTo(expected);
        });
    }

    @KernelTest(VM_6_12)
    void aReadPastATracepointsFieldsLoadsAndDoesNotAttach(TestKernel vm) {
        vm.assertThat(Sources.compile("tracepoint_past_end.c")).isAccepted();
        Map<String, Result> results = check(Sources.workload("tracepoint_past_end.c"), VM_6_12, ATTACHING);
        assertThat(results.get("within").answer()).isEqualTo(Answer.SUCCESS);
        Result refused = results.get("past_end");
        assertThat(refused.answer()).isEqualTo(Answer.FAILURE);
        assertThat(refused.errno()).isEqualTo(Errno.EACCES);
        assertThat(refused.text(Column.STAGE)).isEqualTo("attach");
        assertThat(refused.reason()).contains("reads past the tracepoint's last field");
    }

    @Test
    void onDebianAPerfEventNeedsMoreThanItsProgram() {
        TargetOptions tracer = ATTACHING.withCapabilities(TargetOptions.parseCapabilities("bpf,perfmon"));
        assertThat(check(Sources.workload("tracepoint_past_end.c"), VM_6_12, tracer)
                        .get("within")
                        .reason())
                .contains("CAP_SYS_ADMIN");
    }

    @Test
    void ciliumsLoaderFindsASystemCallByItsBareName() {
        Workload workload = Sources.workload("empty.c").toBuilder()
                .conventions(Conventions.CILIUM)
                .settings(List.of(Setting.section("empty=kprobe/sys_chdir")))
                .build();
        Result result = check(workload, VM_6_12, ATTACHING).get("empty");
        assertThat(List.of(result.answer(), result.text(Column.STAGE)))
                .as(result.summary())
                .isEqualTo(List.of(Answer.SUCCESS, "attach"));
    }
}
