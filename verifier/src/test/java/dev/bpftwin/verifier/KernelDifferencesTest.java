package dev.bpftwin.verifier;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.release.Dates;
import dev.bpftwin.verifier.internal.release.FactDates;
import dev.bpftwin.verifier.internal.release.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Keeps the page of kernel differences equal to the facts and their dates. */
class KernelDifferencesTest {
    private static final Path PAGE = Path.of("..", "docs", "kernel-differences.md");
    private static final String REGENERATE = "mvn test -pl verifier -am -Dtest=KernelDifferencesTest"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dbpftwin.regenerate=true";

    @Test
    void thePageIsCurrent() throws IOException {
        if (Boolean.getBoolean("bpftwin.regenerate")) {
            Files.writeString(PAGE, page());
        }
        assertThat(PAGE).as("to bring it up to date: " + REGENERATE).hasContent(page());
    }

    static String page() {
        return """
                # Kernel differences

                These are the named facts in which kernels differ, with the releases that have each. An `undecided` answer
                and `bisect` on models name them, and `ModelKernel.withBehaviour` switches one. [The model](model.md#which-kernels)
                says how a release's name becomes its facts.

                The page is made from `FactDates.java`, with JDK 25:

                ```sh
                %s
                ```

                ## How they were dated

                Each change was looked for in the source of the releases below, in the function or table that its row names.
                There was a tree for every patch level of 6.6 and 6.18, of 6.1 up to 166, and of 6.12 from 10 to 15; of the rest, for
                both ends. Between two trees, and after 7.2.6, a backport's patch level is from Debian's changelog.
                No source of 6.16 could be had, nor of 6.17 after 8, so their facts were measured, by running [the witnesses](testing.md) on
                Debian's 6.16.3, 6.16.12 and 6.17.13.
                There was a tree for every patch level of 5.10 from 35 and of 5.15, and for 67 of Ubuntu's builds of 5.15. There was none of
                5.12, 5.13 or 5.16, and that of 5.17 was its fifth release candidate.

                | series | patch levels read |
                | --- | --- |
                %s
                | date | meaning |
                | --- | --- |
                | `6.9` | Mainline has it from 6.9. Where the series' first release was not read, it may have come with one of the first updates instead, and is unknown before the first patch level read. |
                | `6.16..6.17`, `6.12.1..10` | It came with one of these. It is unknown from the first of them, and present from the last. |
                | `later` | Stable series have it, and no mainline release that was read. |
                | `never` | It is a vendor's own patch. |

                ## Behaviours of the rules

                %s
                ## Features of the tables

                A kfunc, hook or tracepoint that came with its function has no row: a kernel has those that are in its BTF.

                %s""".formatted(REGENERATE, seriesRead(), table(Behaviour.values()), table(Feature.values()));
    }

    private static String seriesRead() {
        Map<String, List<Series>> alike = new LinkedHashMap<>();
        for (Series series : Series.ALL) {
            String levels =
                    series.firstRead() + (series.lastRead() == series.firstRead() ? "" : " to " + series.lastRead());
            alike.computeIfAbsent(series.lastRead() < series.firstRead() ? "none" : levels, key -> new ArrayList<>())
                    .add(series);
        }
        return alike.entrySet().stream()
                .map(entry -> "| " + list(entry.getValue()) + " | " + entry.getKey() + " |\n")
                .collect(joining());
    }

    private static String table(Fact[] facts) {
        return "| name | mainline | backports | in the kernel | what it means |\n| --- | --- | --- | --- | --- |\n"
                + Arrays.stream(facts).map(KernelDifferencesTest::row).collect(joining());
    }

    private static String row(Fact fact) {
        Dates dates = FactDates.of(fact);
        return "| `%s` | %s | %s | `%s` | %s |\n"
                .formatted(fact, dates.mainlineText(), list(dates.backports()), dates.function(), fact.description());
    }

    private static String list(List<?> items) {
        return items.stream().map(Object::toString).collect(joining(", "));
    }
}
