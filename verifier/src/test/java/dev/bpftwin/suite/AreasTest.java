package dev.bpftwin.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.records.KernelRecord;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On Linux 6.18 each program must get the answer that its source states, so that none fails for the wrong reason. */
class AreasTest {
    @ParameterizedTest
    @MethodSource("dev.bpftwin.suite.Areas#fileNames")
    void everyProgramGetsTheAnswerThatItStates(String file) {
        Map<String, String> stated = Areas.stated(file, false);
        assertThat(hold(Areas.of(file, "", Caller.ROOT, 0), stated))
                .extracting(Answer::name)
                .containsExactlyInAnyOrderElementsOf(stated.keySet());
    }

    @Test
    void soItDoesUnderStricterRules() {
        hold(Areas.withoutPrivilege(), Areas.stated("control_flow.s", true));
        hold(Areas.withStrictAlignment(), Areas.stated("alignment.s", true));
    }

    @Test
    void theObjectsAreOfThePresentSources() throws Exception {
        StringBuilder sums = new StringBuilder();
        for (var source : Suite.files(Areas.FOLDER, ".*\\.[ch]")) {
            byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(source));
            sums.append(HexFormat.of().formatHex(sum))
                    .append("  ")
                    .append(source.getFileName())
                    .append('\n');
        }
        assertThat(Suite.read(Areas.FOLDER.resolve("compiled/sources.sha256")))
                .as("scripts/record compiles them")
                .isEqualTo(sums.toString());
    }

    /** The model's logs stand in for the kernel's, once their digests are seen to be the recorded ones. */
    private static List<Answer> hold(Case area, Map<String, String> stated) {
        KernelRecord record = KernelRecord.all().stream()
                .filter(each -> each.facts().version().toString().equals("6.18.15"))
                .findAny()
                .orElseThrow();
        try (ModelKernel model = record.model(area.caller())) {
            List<Answer> answers = area.run(model, record.facts());
            assertThat(record.entries().get(area.name()).differences(answers)).isEmpty();
            assertThat(answers)
                    .filteredOn(answer -> stated.containsKey(answer.name()))
                    .isNotEmpty()
                    .allSatisfy(answer -> assertThat(answer.result() + ": " + answer.complaint())
                            .as(answer.name())
                            .contains(stated.get(answer.name())));
            return answers;
        }
    }
}
