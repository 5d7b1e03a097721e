package dev.bpftwin.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.matrix.bisect.BehaviourChange;
import dev.bpftwin.matrix.bisect.Bisect;
import dev.bpftwin.matrix.bisect.Bisection;
import dev.bpftwin.matrix.bisect.Probe;
import dev.bpftwin.matrix.check.Check;
import dev.bpftwin.matrix.check.CheckReport;
import dev.bpftwin.matrix.check.Listing;
import dev.bpftwin.matrix.compare.Agreement;
import dev.bpftwin.matrix.compare.Compare;
import dev.bpftwin.matrix.compare.Comparison;
import dev.bpftwin.matrix.explain.Explain;
import dev.bpftwin.matrix.explain.ExplainReport;
import dev.bpftwin.matrix.grid.Cell;
import dev.bpftwin.matrix.grid.Grid;
import dev.bpftwin.matrix.grid.Matrix;
import dev.bpftwin.matrix.grid.ReportFormat;
import dev.bpftwin.matrix.reduce.Reduce;
import dev.bpftwin.matrix.reduce.Reduction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The examples of docs/java.md. */
class JavaPageTest {
    private final Path examples = Path.of("../examples");

    @Test
    void eachQuestionReturnsAValue() {
        Workload workload = Workload.of(examples.resolve("signed_division.s"));
        Target old = Target.parse("model:6.1");
        Target recent = Target.parse("model:6.12");

        CheckReport report = Check.DEFAULT.run(workload, old);
        Result result = report.results().get(0);
        String csv = Listing.builder()
                .format(Format.CSV)
                .columns("file,verdict")
                .build()
                .render(report);

        Comparison comparison = Compare.builder().logLevel(1).build().run(workload, old, recent);
        Grid grid = Matrix.DEFAULT.run(workload, List.of(old, recent));
        String page = grid.render(ReportFormat.HTML);

        Bisection bisection = Bisect.DEFAULT.run(workload, List.of(old, recent));
        Reduction reduction = Reduce.DEFAULT.run(workload, old);

        assertThat(result.answer()).isEqualTo(Answer.FAILURE);
        assertThat(csv).isEqualTo("file_name,verdict\nsigned_division.s,failure\n");
        assertThat(comparison.agreements()).map(Agreement::level).containsExactly(Agreement.Level.VERDICT);
        assertThat(grid.cells()).map(Cell::status).containsExactly(Cell.Status.FAILED, Cell.Status.PASSED);
        assertThat(grid.passed()).isFalse();
        assertThat(page).contains("signed_division.s");
        assertThat(bisection.firstChanged().map(Probe::target)).hasValue(recent);
        assertThat(bisection.decidedBy()).map(BehaviourChange::added).containsExactly(true);
        assertThat(reduction.size()).isLessThan(reduction.originalSize());
    }

    @Test
    void aBadFileEndsTheRunUnlessAListenerTakesIt() {
        List<String> problems = new ArrayList<>();
        Workload workload = Workload.builder()
                .files(List.of(examples.resolve("missing_null_check.o"), examples.resolve("absent.o")))
                .filter(ProgramFilter.parse(List.of("count_*")))
                .loadOptions(load -> load.programFlags(ProgramLoad.STRICT_ALIGNMENT))
                .listener(new Listener() {
                    @Override
                    public void problem(BadInputException problem) {
                        problems.add(problem.getMessage());
                    }
                })
                .build();
        ExplainReport report = Explain.DEFAULT.run(workload, Target.parse("model:6.12"));

        assertThat(problems).singleElement().asString().endsWith("absent.o: no such file");
        assertThat(report.explanations().get(0).diagnosis().flatMap(Diagnosis::kind))
                .hasValue(RejectionKind.NULL_POINTER);
        Workload strict = workload.toBuilder().listener(Listener.DEFAULT).build();
        assertThatThrownBy(() -> Matrix.DEFAULT.run(strict, List.of(Target.parse("model:6.12"))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("absent.o");
    }

    @Test
    void anyLoadCanBeDiagnosed() {
        List<String> fixes = new ArrayList<>();
        ObjectSpec object = ObjectSpec.read(examples.resolve("missing_null_check.o"));
        LoadOptions options = LoadOptions.builder().log(LogRequest.level(1)).build();
        try (Kernel kernel = Target.parse("model:6.12").open()) {
            ProgramResult result = Loader.on(kernel).check(object, options).get(0);
            Diagnosis.of(result, object).ifPresent(diagnosis -> fixes.add(diagnosis.fix()));
        }
        assertThat(fixes).singleElement().asString().contains("if (!pointer)");
    }

    @Test
    void thePageShowsTheseExamples() throws IOException {
        String source = Files.readString(Path.of("src/test/java/dev/bpftwin/matrix/JavaPageTest.java"));
        String page = Files.readString(Path.of("../docs/java.md"));
        assertThat(Pattern.compile("(?s)```java\n(.*?)```").matcher(page).results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(source).containsIgnoringWhitespaces(block.group(1)));
    }
}
