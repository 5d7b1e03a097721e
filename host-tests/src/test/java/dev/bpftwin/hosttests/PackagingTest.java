package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.hosttests.guest.Application;
import dev.bpftwin.hosttests.guest.Opener;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jars, as an application meets them. */
class PackagingTest {
    private static final Path CLASSES = Tools.homeOf(Application.class);

    private static String open(int java, List<Path> extraJars, List<String> options, String... backends) {
        Tools.requireRoot();
        List<Path> classPath = new ArrayList<>(extraJars);
        classPath.add(CLASSES);
        return Tools.run(
                Tools.java(java),
                "-XX:TieredStopAtLevel=1",
                options,
                "-cp",
                Tools.join(classPath),
                Opener.class.getName(),
                List.of(backends));
    }

    @Test
    void theAutomaticChoiceIsSilentAndStartsNoThread(@TempDir Path temporary) {
        assertThat(open(25, Tools.libraryJars(), List.of(Tools.NATIVE_ACCESS))).isEqualTo("FFM, 0 new threads\n");
        assertThat(open(17, Tools.libraryJars(), List.of("-Djava.io.tmpdir=" + temporary)))
                .isEqualTo("JNI, 0 new threads\n");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aPropertyOverridesTheChoice() {
        assertThat(open(25, Tools.libraryJars(), List.of(Tools.NATIVE_ACCESS, "-Dbpftwin.backend= Jni")))
                .startsWith("JNI");
        assertThat(open(17, Tools.libraryJars(), List.of("-Dbpftwin.backend=panama")))
                .contains("'panama': give ffm, jni, jna or jnr");
    }

    @Test
    void withNowhereToUnpackTheNextBackendIsUsedOrEachSaysWhyNot(@TempDir Path temporary) {
        List<String> nowhere = List.of("-Dbpftwin.tmpdir=" + temporary.resolve("absent"));
        assertThat(open(17, Tools.libraryJars(), nowhere))
                .contains(
                        "FFM: it needs Java 22",
                        "JNI: cannot unpack",
                        "JNA: net.java.dev.jna:jna is not on the class path",
                        "JNR: com.github.jnr:jnr-ffi is not on the class path");
        List<Path> all = new ArrayList<>(Tools.libraryJars());
        all.addAll(Tools.optionalLibraries());
        assertThat(open(17, all, nowhere)).startsWith("JNA");
    }

    @Test
    void deniedNativeAccessIsExplained() {
        assertThat(open(25, Tools.libraryJars(), List.of("--illegal-native-access=deny")))
                .contains("FFM: native access is denied", "JNI: native access is denied");
    }

    @Test
    void everyBackendWorksFromTheModulePath() {
        List<String> modules = List.of(
                "--module-path=" + Tools.join(Tools.libraryJars()),
                "--add-modules=dev.bpftwin.host",
                "--enable-native-access=dev.bpftwin.bridge,ALL-UNNAMED");
        assertThat(open(25, Tools.optionalLibraries(), modules, "FFM", "JNI", "JNA", "JNR"))
                .contains("FFM, ", "JNI, ", "JNA, ", "JNR, ");
    }

    @Test
    void modulesExportTheirApiAndNeedOnlyTheBase() {
        List<Path> jars = new ArrayList<>(Tools.libraryJars());
        jars.add(Tools.built("../verifier/target/bpftwin-verifier-"));
        jars.add(Tools.built("../explain/target/bpftwin-explain-"));
        List<ModuleDescriptor> modules = ModuleFinder.of(jars.toArray(Path[]::new)).findAll().stream()
                .map(ModuleReference::descriptor)
                .toList();
        assertThat(modules).hasSize(jars.size()).allSatisfy(module -> {
            assertThat(module.isAutomatic()).isFalse();
            assertThat(module.requires()).allMatch(needed -> needed.name().matches("java\\.base|dev\\.bpftwin\\..*"));
            assertThat(module.exports().stream().map(ModuleDescriptor.Exports::source))
                    .containsAll(module.packages().stream()
                            .filter(name -> !name.contains(".internal"))
                            .toList());
        });
    }

    @Test
    void theAgentIsShadedAndHasTheShimForBothArchitectures() throws IOException {
        try (JarFile jar = new JarFile(Tools.agentJar().toFile())) {
            assertThat(jar.stream().map(JarEntry::getName))
                    .noneMatch(name -> name.startsWith("dev/") || name.endsWith("module-info.class"))
                    .contains(
                            "example/agent/shaded/bridge/internal/jni-x86_64.so",
                            "example/agent/shaded/bridge/internal/jni-aarch64.so");
        }
    }
}
