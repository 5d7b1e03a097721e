import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Gives the classes in a jar stack maps, and the version of Java 8. picocli is compiled for Java 5, and the JVM leaves
 * such classes out of its ahead-of-time cache, so every start would load and verify them anew.
 */
final class ModerniseJar {
    private ModerniseJar() {}

    public static void main(String[] args) throws IOException {
        Path jar = Path.of(args[0]);
        ClassTransform modernise = ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)
                .andThen((out, part) -> out.with(
                        part instanceof ClassFileVersion ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0) : part));
        try (FileSystem zip = FileSystems.newFileSystem(jar);
                URLClassLoader original =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()});
                Stream<Path> entries = Files.walk(zip.getPath("/picocli"))) {
            ClassFile files = ClassFile.of(
                    ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
                    ClassFile.ClassHierarchyResolverOption.of(
                            ClassHierarchyResolver.ofResourceParsing(original).cached()));
            for (Path entry :
                    entries.filter(path -> path.toString().endsWith(".class")).toList()) {
                Files.write(entry, files.transformClass(files.parse(entry), modernise));
            }
        }
    }
}
