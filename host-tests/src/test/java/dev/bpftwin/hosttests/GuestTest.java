package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.hosttests.guest.Cases;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Attaching, pinning and the example agent, in a VM with a JVM of its own. One boot serves all the cases of a JDK. */
class GuestTest {
    @TempDir
    Path folder;

    @TestFactory
    List<DynamicTest> java25() throws IOException {
        return testsOf(25, System.getProperty("guest.kernel", "debian/6.18"), "FFM", "dynamic");
    }

    @TestFactory
    List<DynamicTest> java17() throws IOException {
        return testsOf(17, System.getProperty("guest.kernel", "debian/6.12"), "JNI", "premain");
    }

    private List<DynamicTest> testsOf(int java, String kernel, String automaticBackend, String usualStart)
            throws IOException {
        // Under emulation a start of the agent takes as long as all the cases, so each JDK gets one way unless asked.
        List<String> starts = Boolean.getBoolean("guest.full") ? List.of("premain", "dynamic") : List.of(usualStart);
        String console = Guest.of(kernel).boot(initramfs(java), starts);
        Files.writeString(Path.of("target", "guest-" + java + ".log"), console);
        assertThat(console).contains("=== end");
        List<DynamicTest> tests = new ArrayList<>();
        for (NativeBackend backend : Cases.backendsOf(java)) {
            Stream.concat(Cases.all().stream().map(Method::getName), Stream.of("leavesNoDescriptor"))
                    .map(name -> backend + " " + name)
                    .forEach(name -> tests.add(dynamicTest(
                            name,
                            () -> assertThat(console.lines().filter(line -> line.startsWith(name + ":")))
                                    .singleElement()
                                    .asString()
                                    .startsWith(name + ": passed"))));
        }
        for (String start : starts) {
            tests.add(dynamicTest(
                    "agent, " + start,
                    () -> assertThat(Guest.part(console, start))
                            .contains("the model says on_open: accepted", "watching, through " + automaticBackend)
                            .containsPattern("\\[file-opens] thread \\d+ opened /tmp/ours\\n")
                            .contains("application read 0 bytes", "done, 0 events lost")
                            .doesNotContain("/tmp/theirs")));
        }
        tests.add(dynamicTest(
                "agent, unprivileged",
                () -> assertThat(Guest.part(console, "unprivileged"))
                        .containsPattern("not watching: .*lacks CAP_BPF")
                        .contains("application read 0 bytes")));
        return tests;
    }

    private Path initramfs(int java) throws IOException {
        Path busybox = Path.of(Tools.program("busybox"));
        Path runtime = link(Tools.jdk(java));
        Path file = folder.resolve("initramfs");
        try (Initramfs files = new Initramfs(file)) {
            files.add("init", Tools.RESOURCES.resolve("init"));
            files.add("bin/busybox", busybox);
            files.add("jdk", runtime);
            files.addLibrariesOf(binaries(runtime));
            files.add("agent.jar", Tools.agentJar());
            String guest = Cases.class.getPackageName().replace('.', '/');
            files.add("classes/" + guest, Tools.homeOf(Cases.class).resolve(guest));
            for (List<Path> jars : List.of(Tools.libraryJars(), Tools.optionalLibraries())) {
                for (Path jar : jars) {
                    files.add("jars/" + jar.getFileName(), jar);
                }
            }
            for (String name : List.of("tracing", "network", "congestion")) {
                files.add("objects/" + name + ".o", Tools.object(name));
            }
        }
        return file;
    }

    private Path link(Path jdk) {
        Path runtime = folder.resolve("jdk");
        Tools.run(
                jdk.resolve("bin/jlink"),
                "-J-XX:TieredStopAtLevel=1",
                "--add-modules=java.instrument,java.logging,jdk.attach,jdk.unsupported",
                "--output=" + runtime);
        // The shared archive halves the start of each of the guest's JVMs.
        Tools.run(runtime.resolve("bin/java"), "-Xshare:dump");
        return runtime;
    }

    private static List<Path> binaries(Path runtime) throws IOException {
        try (Stream<Path> files = Files.walk(runtime)) {
            return files.filter(file -> file.toString().endsWith(".so") || file.endsWith("java"))
                    .toList();
        }
    }
}
