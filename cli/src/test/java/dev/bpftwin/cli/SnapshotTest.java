package dev.bpftwin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SnapshotTest extends CommandLineTest {
    @Test
    void takesOneRealKernel() {
        Path twin = folder.resolve("k.twin");
        Run model = run("snapshot --on model:6.12", twin);
        assertThat(model.err()).contains("a snapshot measures a real kernel");
        assertThat(model.status()).isEqualTo(2);
        assertThat(run("snapshot --on host --on ssh:other", twin).err()).contains("just one --on");
        assertThat(twin).doesNotExist();
    }

    @Test
    void replacesNothingButATwin() {
        Path image = write("vmlinuz", "precious");
        assertThat(run("snapshot", image).err()).contains("only a file that ends in .twin is replaced");
        assertThat(image).hasContent("precious");
    }

    @Test
    void aDamagedTwinIsBadInput() {
        Run run = run("check", write("p.s", ACCEPTED), "--on", "model:" + write("k.twin", "PK"));
        assertThat(run.err()).contains("k.twin: not a twin");
        assertThat(run.status()).isEqualTo(2);
    }
}
