package dev.bpftwin.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Names and source lines from within an object stay text in every output. */
class HostileObjectTest extends CommandLineTest {
    private static final String ON = " --on " + MODEL;

    private Object[] objects;

    @BeforeEach
    void makeObjects() throws IOException {
        objects = new Object[] {
            patched("name.o", "count_bytes", "=<b>|\"\u001b,\n@!"),
            patched("path.o", "count_bytes", "../../../up"),
            patched("source.o", "*bytes += skb->len;", "</script>\u001b[2J]]>\u0007&x")
        };
    }

    private Path patched(String name, String old, String replacement) throws IOException {
        String object = Files.readString(example("missing_null_check.o"), ISO_8859_1);
        assertThat(replacement).hasSameSizeAs(old);
        return Files.writeString(folder.resolve(name), object.replace(old, replacement), ISO_8859_1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"check -v -S9", "explain", "matrix", "compare --on model:6.1"})
    void inTheTerminal(String command) {
        Run run = run(command + ON, objects);
        assertThat(run.out() + run.err())
                .contains("name.o/=<b>|\"\\x1b,\\x0a@!")
                .doesNotContain("\u001b", "\u0007", "\n@!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "matrix", "compare --on model:6.1"})
    void inCsv(String command) {
        Run run = run(command + " -o csv" + ON, objects);
        assertThat(run.lines()).hasSize(4);
        assertThat(run.lines().get(1)).startsWith("name.o,\"'=<b>|\"\"\\x1b,\\x0a@!\",");
    }

    @Test
    void inMarkdown() {
        assertThat(run("matrix -o markdown" + ON, objects).out())
                .contains("| name.o/=\\<b\\>\\|\"\\\\x1b,\\\\x0a\\@\\! | **REJECTED** |")
                .doesNotContain("<b>");
    }

    @Test
    void inXml() throws Exception {
        String xml = run("matrix -o junit" + ON, objects).out();
        NodeList cases = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)))
                .getElementsByTagName("testcase");
        assertThat(((Element) cases.item(0)).getAttribute("name")).startsWith("=<b>|\"\\x1b,");
        assertThat(cases.item(2).getTextContent()).contains("; </script>\\x1b[2J]]>\\x07&x");
    }

    @Test
    void inHtml() {
        String plain =
                run("matrix -o html" + ON, example("missing_null_check.o")).out();
        String page = run("matrix -o html" + ON, objects).out();
        assertThat(page).contains("[2J]]");
        assertThat(page.split("<", -1)).hasSameSizeAs(plain.split("<", -1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "matrix", "compare --on model:6.1"})
    void inTheFolderOfLogs(String command) throws IOException {
        Path logs = folder.resolve("a/b/logs");
        run(command + ON + " --log-dir " + logs, objects);
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files.filter(file -> file.toString().endsWith(".log")))
                    .allMatch(file -> file.startsWith(logs))
                    .anyMatch(file -> file.endsWith("path.o/..%2f..%2f..%2fup.log"));
        }
    }
}
