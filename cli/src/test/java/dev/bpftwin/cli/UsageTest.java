package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class UsageTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String... arguments) {
        return Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    }

    @Test
    void noArgumentsListTheCommands() {
        assertThat(run()).isEqualTo(2);
        assertThat(out.toString()).isEmpty();
        assertThat(err.toString()).contains("Usage: bpftwin", "explain", "doctor");
    }

    @Test
    void helpIsACommandToo() {
        assertThat(run("help", "kernels", "pull")).isZero();
        assertThat(out.toString()).contains("Usage: bpftwin kernels pull");
    }
}
