package dev.bpftwin.verifier;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Keeps the page of kernel differences equal to the table of behaviours. */
class KernelDifferencesTest {
    private static final Path PAGE = Path.of("..", "docs", "kernel-differences.md");
    private static final String REGENERATE = "mvn test -pl verifier -am -Dtest=KernelDifferencesTest"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dbpftwin.regenerate=true";
    private static final List<KernelVersion> SERIES = ModelKernel.referenceVersions();

    @Test
    void thePageIsCurrent() throws IOException {
        if (Boolean.getBoolean("bpftwin.regenerate")) {
            Files.writeString(PAGE, page());
        }
        assertThat(PAGE).as("to bring it up to date: " + REGENERATE).hasContent(page());
    }

    static String page() {
        Predicate<Behaviour> backported =
                behaviour -> !behaviour.releases().backports().isEmpty();
        return """
                # Kernel differences

                These are the named behaviours in which the modelled kernels differ. `bisect` on models names the ones
                that change a program's answer, and `ModelKernel.withBehaviour` switches one. Which helpers, kfuncs and
                context fields exist is in [the tables](model-tables.md) instead.

                A number is the first patch level known to have the behaviour. Those of 6.1 and 6.12 come from the
                changelogs of Debian's packages; [those of 6.18](model.md#other-builds-of-each-series) from comparing builds.

                The page is made from `Behaviour.java`, with JDK 25:

                ```sh
                %s
                ```

                ## Backported to a stable series

                %s
                ## The same throughout each series

                %s""".formatted(REGENERATE, table(backported), table(backported.negate()));
    }

    private static String table(Predicate<Behaviour> which) {
        String heading =
                "| behaviour | " + SERIES.stream().map(KernelVersion::series).collect(joining(" | "))
                        + " | what it means |\n|" + " --- |".repeat(SERIES.size() + 2) + "\n";
        return heading
                + Arrays.stream(Behaviour.values())
                        .filter(which)
                        .map(KernelDifferencesTest::row)
                        .collect(joining());
    }

    private static String row(Behaviour behaviour) {
        String cells = SERIES.stream().map(series -> cell(behaviour, series)).collect(joining(" | "));
        return "| `" + behaviour + "` | " + cells + " | " + behaviour.description() + " |\n";
    }

    private static String cell(Behaviour behaviour, KernelVersion series) {
        return behaviour.releases().backports().stream()
                .filter(backport -> backport.series().equals(series.series()))
                .map(backport -> backport.series() + "." + backport.patch())
                .findFirst()
                .orElse(behaviour.releases().include(series) ? "yes" : "no");
    }
}
