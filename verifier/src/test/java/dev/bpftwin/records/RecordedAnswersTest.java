package dev.bpftwin.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.suite.Case;
import dev.bpftwin.suite.Suite;
import dev.bpftwin.verifier.ModelKernel;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds the model against what real kernels answered. {@code -Dbpftwin.cases=REGEX} picks among the names. */
class RecordedAnswersTest {
    private static final String WANTED = ".*(" + System.getProperty("bpftwin.cases", "") + ").*";

    @TestFactory
    Stream<DynamicTest> theModelGivesEveryRecordedAnswer() {
        return KernelRecord.all().stream()
                .filter(record -> record.exact() || !Boolean.getBoolean("bpftwin.logsOnly"))
                .flatMap(record -> record.cases().stream()
                        .filter(each -> (each + " on " + record).matches(WANTED))
                        .map(each -> dynamicTest(each + " on " + record, () -> hold(record, each))));
    }

    private static void hold(KernelRecord record, Case each) {
        try (ModelKernel model = record.model(each.caller())) {
            List<String> differences = record.differences(each, model);
            assertThat(differences.size())
                    .withFailMessage(
                            "%s on %s differs in %d answers. scripts/record shows the kernel's logs.%n%s",
                            each,
                            record,
                            differences.size(),
                            String.join("\n", differences.stream().limit(3).toList()))
                    .isZero();
        }
    }

    @Test
    void everyModelledSeriesAnsweredEveryCase() {
        List<String> names = Suite.cases().stream().map(Case::name).toList();
        assertThat(KernelRecord.all().stream()
                        .filter(record ->
                                record.exact() && record.entries().keySet().containsAll(names))
                        .map(record -> record.facts().version().series()))
                .containsAll(ModelKernel.series());
    }

    @Test
    void aRecordIsWrittenAsItWasRead() {
        for (KernelRecord record : KernelRecord.all()) {
            assertThat(record.text().equals(Suite.read(record.file())))
                    .as("%s", record)
                    .isTrue();
        }
    }

    @Test
    void anotherFormatIsRefused() {
        String later = KernelRecord.all().get(0).text().replace("bpftwin answers 1", "bpftwin answers 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KernelRecord.parse("later.txt", later))
                .withMessageContaining("later.txt");
    }
}
