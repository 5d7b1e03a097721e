package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.bridge.NativeBackend;
import dev.bpftwin.hosttests.guest.Cases;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.matrix.TargetOptions;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Attaching, pinning and the example agent, in a VM with a JVM of its own. One boot serves all the cases of a JDK. */
class GuestTest {
    private static final Pattern SYSTEM_LIBRARY = Pattern.compile("(?m)\\s(/(?:usr/)?lib\\S+) \\(0x");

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
        String console = boot(java, kernel, starts);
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
                    () -> assertThat(part(console, start))
                            .contains("the model says on_open: accepted", "watching, through " + automaticBackend)
                            .containsPattern("\\[file-opens] thread \\d+ opened /tmp/ours\\n")
                            .contains("application read 0 bytes", "done, 0 events lost")
                            .doesNotContain("/tmp/theirs")));
        }
        tests.add(dynamicTest(
                "agent, unprivileged",
                () -> assertThat(part(console, "unprivileged"))
                        .containsPattern("not watching: .*lacks CAP_BPF")
                        .contains("application read 0 bytes")));
        return tests;
    }

    private static String part(String console, String name) {
        int start = console.indexOf("=== " + name);
        return console.substring(start, console.indexOf("\n=== ", start) + 1);
    }

    private String boot(int java, String kernel, List<String> starts) throws IOException {
        assumeTrue(System.getProperty("os.arch").equals("amd64"), "the guest runs this machine's JDK, and is x86-64");
        Path qemu;
        Path image;
        try {
            qemu = Qemu.find();
            image = ImageNames.find(kernel, KernelImage.Use.BOOT, TargetOptions.defaults())
                    .get()
                    .bootFile();
        } catch (KernelUnavailableException e) {
            return abort(e.getMessage());
        }
        String machine = "-accel " + (Qemu.kvmObstacle().isEmpty() ? "kvm" : "tcg")
                + " -cpu qemu64,+cx16 -m 2G -nodefaults -no-user-config -nic none -display none -no-reboot -serial stdio";
        return Tools.run(
                        qemu,
                        List.of(machine.split(" ", -1)),
                        List.of("-kernel", image, "-initrd", initramfs(java)),
                        "-append",
                        "console=ttyS0 quiet oops=panic panic=-1 no_timer_check cryptomgr.notests mitigations=off -- "
                                + String.join(" ", starts))
                .replace("\r", "");
    }

    private Path initramfs(int java) throws IOException {
        Path busybox = Path.of(Tools.program("busybox"));
        Path runtime = link(Tools.jdk(java));
        Path file = folder.resolve("initramfs");
        try (Initramfs files = new Initramfs(file)) {
            files.add("init", Tools.RESOURCES.resolve("init"));
            files.add("bin/busybox", busybox);
            files.add("jdk", runtime);
            for (String library : systemLibraries(runtime)) {
                files.add(library.replaceFirst("^(/usr)?/", ""), Path.of(library));
            }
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

    private static List<String> systemLibraries(Path runtime) throws IOException {
        List<Path> binaries;
        try (Stream<Path> files = Files.walk(runtime)) {
            binaries = files.filter(file -> file.toString().endsWith(".so") || file.endsWith("java"))
                    .toList();
        }
        Matcher library = SYSTEM_LIBRARY.matcher(Tools.run(Tools.program("ldd"), binaries));
        return library.results().map(found -> found.group(1)).distinct().toList();
    }
}
