package dev.bpftwin.verifier.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.verifier.internal.verdict.Message;
import dev.bpftwin.verifier.internal.verdict.Wording;
import dev.bpftwin.verifier.internal.wording.Phrase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.type.TypeMirror;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the messages against the rules that say them, also where no test's program reaches the rule. */
class WordingTest {
    private static RuleSources rules;

    @BeforeAll
    static void readTheRules() throws IOException {
        rules = new RuleSources();
    }

    @Test
    void everyMessageIsSaidBySomeRule() {
        Set<Message> said =
                rules.uses().stream().flatMap(use -> use.messages().stream()).collect(Collectors.toSet());
        assertThat(rules.messages())
                .isNotEmpty()
                .allMatch(message -> message instanceof Phrase ? rules.isNamed(message) : said.contains(message));
    }

    @Test
    void everyRuleGivesTheFactsThatEachKernelsTemplateShows() {
        List<String> misfits = new ArrayList<>();
        for (RuleSources.Use use : rules.uses()) {
            assertThat(use.messages()).as(use.place()).isNotEmpty();
            for (Message message : use.messages()) {
                if (!fits(message.wording(), use.facts())) {
                    misfits.add(use.place() + " gives " + use.facts() + " for "
                            + message.wording().templates());
                }
            }
        }
        assertThat(misfits).isEmpty();
    }

    private static boolean fits(Wording wording, List<TypeMirror> given) {
        List<String> names = wording.facts();
        return names.size() == given.size()
                && wording.templates().stream()
                        .flatMap(template -> Wording.gaps(template).stream())
                        .allMatch(gap -> View.named(gap.view()).takes.stream()
                                .anyMatch(type -> rules.isA(given.get(names.indexOf(gap.fact())), type)));
    }

    @Test
    void aPhraseHasNoFacts() {
        assertThat(Phrase.values()).allMatch(phrase -> phrase.wording().facts().isEmpty());
    }

    @Test
    void eachTemplateOfAMessageSaysSomethingElse() {
        assertThat(rules.messages())
                .allSatisfy(message -> assertThat(message.wording().templates()).doesNotHaveDuplicates());
    }
}
