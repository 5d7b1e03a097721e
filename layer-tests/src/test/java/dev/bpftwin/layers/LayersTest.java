package dev.bpftwin.layers;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceRule;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelVersion;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.Document;

/** The table of modules in docs/architecture.md, as rules. */
class LayersTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("dev/bpftwin/layers/"))
            .importPackages("dev.bpftwin");

    /** The modules, lowest first. Each may use those that it names, and whatever those may use. */
    enum Layer {
        CORE("core", "btf insn kernel log text"),
        BRIDGE("bridge-java", "bridge", CORE),
        LOADER("loader", "loader", CORE),
        WITNESSES("witnesses", "witnesses", LOADER),
        VERIFIER("verifier", "verifier", CORE),
        HOST("host", "host", BRIDGE, LOADER),
        EXPLAIN("explain", "explain", LOADER, VERIFIER),
        KERNELS("kernels", "kernels", BRIDGE),
        MATRIX("matrix", "matrix", HOST, EXPLAIN, KERNELS, WITNESSES),
        JUNIT("kernel-tests", "junit", MATRIX),
        CLI("cli", "cli", MATRIX);

        final String folder;
        private final String packages;

        @SuppressWarnings("ImmutableEnumChecker") // List.of
        private final List<Layer> uses;

        Layer(String folder, String packages, Layer... uses) {
            this.folder = folder;
            this.packages = packages;
            this.uses = List.of(uses);
        }

        String[] packages() {
            return Stream.of(packages.split(" ", -1))
                    .map(name -> "dev.bpftwin." + name + "..")
                    .toArray(String[]::new);
        }

        boolean mayUse(Layer other) {
            return this == other || uses.stream().anyMatch(used -> used.mayUse(other));
        }
    }

    private static String[] packagesOf(Stream<Layer> layers) {
        return layers.flatMap(layer -> Stream.of(layer.packages())).toArray(String[]::new);
    }

    @Test
    void everyClassIsInALayer() {
        classes()
                .should()
                .resideInAnyPackage(packagesOf(Stream.of(Layer.values())))
                .check(CLASSES);
    }

    @ParameterizedTest
    @EnumSource
    void aModuleUsesOnlyThoseBelowIt(Layer layer) {
        noClasses()
                .that()
                .resideInAnyPackage(layer.packages())
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packagesOf(Stream.of(Layer.values()).filter(other -> !layer.mayUse(other))))
                .check(CLASSES);
    }

    @ParameterizedTest
    @EnumSource
    void packagesHaveNoCycles(Layer layer) {
        SliceRule rule = slices().matching("dev.bpftwin.(**)").should().beFreeOfCycles();
        withReleasedCycles(rule, layer).check(CLASSES.that(resideInAnyPackage(layer.packages())));
    }

    /** These cannot be broken without moving classes of the released API to other packages. */
    private static SliceRule withReleasedCycles(SliceRule rule, Layer layer) {
        return switch (layer) {
            case CORE ->
                rule.ignoreDependency(alwaysTrue(), equivalentTo(BadInputException.class))
                        .ignoreDependency(
                                resideInAnyPackage("dev.bpftwin.insn"), resideInAnyPackage("dev.bpftwin.kernel"));
            // The one API package has both the entry points, and the values that the internals work with.
            case BRIDGE, LOADER, HOST -> rule.ignoreDependency(resideInAnyPackage("dev.bpftwin.*"), alwaysTrue());
            default -> rule;
        };
    }

    @ParameterizedTest
    @EnumSource(names = {"JUNIT", "CLI"})
    void aFrontEndUsesOnlyThePublicApi(Layer layer) {
        noClasses()
                .that()
                .resideInAnyPackage(layer.packages())
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.bpftwin..internal..")
                .check(CLASSES);
    }

    @Test
    void noRuleOrTableOfTheModelSeesAVersion() {
        noClasses()
                .that()
                .resideInAPackage("dev.bpftwin.verifier.internal..")
                .and()
                .resideOutsideOfPackage("..release")
                .should()
                .dependOnClassesThat(resideInAnyPackage("..release").or(equivalentTo(KernelVersion.class)))
                .check(CLASSES);
    }

    @Test
    void theApiShowsNoInternalType() {
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : CLASSES) {
            for (JavaCodeUnit unit : isApi(type) ? type.getCodeUnits() : List.<JavaCodeUnit>of()) {
                if (unit.getModifiers().contains(JavaModifier.PUBLIC)
                        && unit.getAllInvolvedRawTypes().stream().anyMatch(LayersTest::isInternal)) {
                    leaks.add(unit.getFullName());
                }
            }
        }
        assertThat(leaks).isEmpty();
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().contains(".internal");
    }

    private static boolean isApi(JavaClass type) {
        return !isInternal(type)
                && type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(LayersTest::isApi).orElse(true);
    }

    /** An agent shares a class path with its host. Annotations are needed only to compile, and the back ends of JNA and jnr-ffi use their library if it is there. */
    @ParameterizedTest
    @EnumSource(names = {"CORE", "BRIDGE", "LOADER", "VERIFIER", "HOST", "EXPLAIN"})
    void whatAnAgentNeedsHasNoThirdPartyDependency(Layer layer) throws Exception {
        classes()
                .that()
                .resideInAnyPackage(layer.packages())
                .and()
                .haveNameNotMatching(".*\\.bridge\\.internal\\.(JnaBackend|JnrBackend|jnr\\.).*")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.bpftwin..", "java..", "org.jspecify..")
                .check(CLASSES);
        Document pom = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(Path.of("..", layer.folder, "pom.xml").toFile());
        String required = "/project/dependencies/dependency[groupId != 'dev.bpftwin' and not(optional = 'true')"
                + " and not(scope = 'test' or scope = 'provided')]/artifactId";
        assertThat(XPathFactory.newInstance().newXPath().evaluate(required, pom))
                .isEmpty();
    }
}
