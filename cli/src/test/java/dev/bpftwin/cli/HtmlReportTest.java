package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HtmlReportTest extends CommandLineTest {
    @Test
    void aBrowserDrawsTheGridAndTheLogs() throws Exception {
        Path page = folder.resolve("report.html");
        Path hostile = write("z<img src=x onerror=alert(1)><!--<script>.s", REJECTED);
        run(
                "matrix --on model:6.1 --on model:6.18 --report",
                page,
                example("missing_null_check.o"),
                example("xdp_filter.o"),
                hostile);

        String drawn = draw(page.toUri() + "#0").replaceAll("(?s)<script.*?</script>", "");

        assertThat(drawn)
                .contains("3 of 3 programs", "<td class=\"passed\" title=\"\">ok 71</td>")
                .containsPattern("<dialog [^>]*open")
                .contains("missing_null_check.o / count_bytes</h2>")
                .containsPattern(
                        "<td class=\"source\">; \\*bytes \\+= skb-&gt;len;</td><td class=\"source\">; \\*bytes")
                .contains("z&lt;img src=x onerror=alert(1)&gt;")
                .doesNotContain("<img");
    }

    /** Returns the page as it is once its script has run. */
    private String draw(String address) throws Exception {
        Optional<Path> browser = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(place -> Stream.of("chromium", "google-chrome").map(name -> Path.of(place, name)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(browser.isPresent(), "Chromium is not installed");
        List<String> command = new ArrayList<>(List.of(
                browser.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                address));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        Path dom = folder.resolve("dom.html");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("the browser ends")
                    .isTrue();
            return Files.readString(dom);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
