package dev.bpftwin.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.suite.Suite;
import dev.bpftwin.verifier.ModelKernel;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.witnesses.internal.Witnesses;
import dev.bpftwin.witnesses.internal.script.Answer;
import dev.bpftwin.witnesses.internal.script.Script;
import dev.bpftwin.witnesses.internal.script.Session;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Every fact has a witness, whose recorded answer the model gives only as long as it has that fact right. */
class WitnessesTest {
    private static final List<Script> WITNESSES = Witnesses.all();
    private static final Pattern BUG_REPORT = Pattern.compile("verifier bug|BUG |INVARIANTS VIOLATION");

    @Test
    void everyFactHasOneWitness() {
        assertThat(WITNESSES.stream().flatMap(witness -> witness.names().stream()))
                .containsExactlyInAnyOrderElementsOf(
                        Fact.all().stream().map(Fact::name).toList());
    }

    @Test
    void theIndexHasEveryFile() {
        Path folder = Path.of("../witnesses/src/main/resources/dev/bpftwin/witnesses/internal/facts");
        assertThat(Suite.files(folder, ".*\\.txt"))
                .map(file -> file.getFileName().toString())
                .containsExactlyInAnyOrderElementsOf(Witnesses.files());
    }

    @TestFactory
    Stream<DynamicTest> switchingAFactChangesTheAnswerOfItsWitness() {
        return WITNESSES.stream()
                .flatMap(witness -> witness.names().stream()
                        .map(fact -> dynamicTest(
                                fact,
                                () -> assertThat(KernelRecord.all())
                                        .withFailMessage("on no kernel does the witness of %s show it", fact)
                                        .anyMatch(record -> witness.needs().isEmpty()
                                                ? contradictsRecord(witness, fact, record)
                                                : changesAnswer(
                                                        witness,
                                                        fact,
                                                        record.facts().plus(witness.needs()))))));
    }

    /** Newer kernels follow such a report with a warning and a stack trace. */
    @Test
    void noWitnessTripsTheVerifierUnlessItSaysSo() {
        for (KernelRecord record : KernelRecord.all()) {
            assertThat(Stream.of(WITNESSES, Witnesses.offers(), Witnesses.checks())
                            .flatMap(List::stream))
                    .filteredOn(witness -> witness.risk().isEmpty())
                    .filteredOn(witness -> BUG_REPORT
                            .matcher(answer(witness, record.model(witness.caller()))
                                    .log())
                            .find())
                    .as("on %s", record)
                    .isEmpty();
        }
    }

    private static boolean contradictsRecord(Script witness, String fact, KernelRecord record) {
        Answer switched = answer(witness, switched(record.model(witness.caller()), fact));
        return record.hasWitnessed(answer(witness, record.model(witness.caller()))) && !record.hasWitnessed(switched);
    }

    private static boolean changesAnswer(Script witness, String fact, RecordedFacts facts) {
        ModelKernel model = ModelKernel.of(facts, witness.caller().capabilities());
        return !answer(witness, switched(model, fact)).equals(answer(witness, model));
    }

    private static ModelKernel switched(ModelKernel model, String fact) {
        return model.withBehaviour(
                fact, model.behaviours().stream().noneMatch(has -> has.name().equals(fact)));
    }

    private static Answer answer(Script witness, ModelKernel model) {
        try (model;
                Session session = new Session(model, model.facts())) {
            return witness.run(session);
        }
    }
}
