package dev.bpftwin.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.objects.Facts;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PureJavaTest {
    /** Runs in a JVM of its own. */
    public static final class Child {
        private Child() {}

        public static void main(String[] args) {
            for (String series : ModelKernel.series()) {
                ProgramLoad load = ProgramLoad.builder(
                                ProgramType.SOCKET_FILTER, Assembler.instructions("r0 = r2\nexit"))
                        .log(LogRequest.level(LogRequest.VERBOSE))
                        .build();
                try (ModelKernel model = ModelKernel.of(
                                Facts.of(ModelKernel.versionOf(series).toString()));
                        Outcome outcome = model.loadProgram(load)) {
                    System.out.println(series + " " + outcome.verdict() + " "
                            + outcome.log().text().contains("R2 !read_ok"));
                }
            }
        }
    }

    @Test
    void theModelAnswersWithNativeAccessDeniedAndNothingButJavaBase() throws Exception {
        String classPath = Stream.of(Child.class, ModelKernel.class, Assembler.class)
                .map(type ->
                        type.getProtectionDomain().getCodeSource().getLocation().getPath())
                .collect(Collectors.joining(File.pathSeparator));
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--illegal-native-access=deny",
                        "--limit-modules=java.base",
                        "-Dos.name=Windows 11",
                        "-cp",
                        classPath,
                        Child.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(output.lines())
                .containsExactlyElementsOf(ModelKernel.series().stream()
                        .map(series -> series + " REJECTED true")
                        .toList());
        assertThat(child.waitFor()).isZero();
    }
}
