package dev.bpftwin.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.text.internal.Glob;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void decodesWithAndWithoutAByteOrderMark(String charset) {
        for (String mark : List.of("", "\ufeff")) {
            assertThat(TextFiles.decode((mark + "a é\r\nb\r").getBytes(Charset.forName(charset))))
                    .isEqualTo("a é\nb\n");
        }
    }

    @Test
    void aNameIsOneComponentOfAPath() {
        List<String> names = List.of(
                "..", ".", "", "../x", "/etc/x", "a\\b", "a\0b", "a%2fb", "a/b", "é".repeat(300), "é".repeat(301));
        assertThat(names).map(Escape::fileName).doesNotHaveDuplicates().allSatisfy(name -> {
            assertThat(Path.of("logs").resolve(name).normalize().getParent()).isEqualTo(Path.of("logs"));
            assertThat(name).hasSizeLessThan(250);
        });
        assertThat(Escape.fileName("xdp_filter.bpf.o")).isEqualTo("xdp_filter.bpf.o");
    }

    @Test
    void textStaysText() {
        assertThat(Escape.terminal("a\u001b[2J\r\n\tb")).isEqualTo("a\\x1b[2J\\x0d\n\tb");
        assertThat(Escape.xml("<a b=\"&\">\0")).isEqualTo("&lt;a b=&quot;&amp;&quot;&gt;\\x00");
        assertThat(Escape.markdown("a|[b](c)\n")).isEqualTo("a\\|\\[b\\](c)\\\\x0a");
        assertThat(Escape.csv("=A1,\"b\"")).isEqualTo("\"'=A1,\"\"b\"\"\"");
        assertThat(Escape.shell("it's $x")).isEqualTo("'it'\\''s $x'");
    }

    @Test
    void globsMatchAsTheirRegularExpressionsDo() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String pattern = word(random, "ab*");
            String text = word(random, "ab");
            assertThat(Glob.matches(pattern, text))
                    .as(pattern + " " + text)
                    .isEqualTo(text.matches(pattern.replace("*", ".*")));
        }
    }

    private static String word(Random random, String letters) {
        StringBuilder word = new StringBuilder();
        random.ints(random.nextInt(7), 0, letters.length()).forEach(i -> word.append(letters.charAt(i)));
        return word.toString();
    }
}
