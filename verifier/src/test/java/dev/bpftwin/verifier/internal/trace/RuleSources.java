package dev.bpftwin.verifier.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.bpftwin.verifier.internal.verdict.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Reads the model's sources with the compiler, to learn which messages each call may say, and with which facts. */
final class RuleSources {
    static final String WORDING = "dev.bpftwin.verifier.internal.wording";

    /** A call that gives a message its facts. */
    record Use(String place, Set<Message> messages, List<TypeMirror> facts) {}

    private record Call(TreePath path, TreePath message, List<TypeMirror> facts) {}

    private final JavacTask compiler;
    private final Trees trees;
    private final List<Call> calls = new ArrayList<>();
    private final List<Message> messages = new ArrayList<>();
    private final Set<String> named = new HashSet<>();

    /** For each variable, parameter and method, the expressions that give it a value. */
    private final Map<Element, List<TreePath>> sources = new HashMap<>();

    RuleSources() throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = javac.getStandardFileManager(problems, null, null);
                Stream<Path> all = Files.walk(Path.of("src/main/java"))) {
            List<Path> paths =
                    all.filter(path -> path.toString().endsWith(".java")).toList();
            compiler = (JavacTask) javac.getTask(
                    null, files, problems, List.of("-proc:none"), null, files.getJavaFileObjectsFromPaths(paths));
            trees = Trees.instance(compiler);
            Iterable<? extends CompilationUnitTree> units = compiler.parse();
            compiler.analyze();
            assertThat(problems.getDiagnostics()).noneMatch(problem -> problem.getKind() == Diagnostic.Kind.ERROR);
            new Scanner().scan(units);
        }
    }

    /** Every constant of every enum in the package of wordings. */
    List<Message> messages() {
        return messages;
    }

    /** Tells whether code outside a message's own enum names it. */
    boolean isNamed(Message message) {
        return named.contains(message.getClass().getName() + "." + message);
    }

    List<Use> uses() {
        List<Use> uses = new ArrayList<>();
        for (Call call : calls) {
            CompilationUnitTree unit = call.path.getCompilationUnit();
            long line = unit.getLineMap()
                    .getLineNumber(trees.getSourcePositions().getStartPosition(unit, call.path.getLeaf()));
            Set<Message> said = new HashSet<>();
            follow(call.message, said, new HashSet<>());
            uses.add(new Use(Path.of(unit.getSourceFile().getName()).getFileName() + ":" + line, said, call.facts));
        }
        return uses;
    }

    boolean isA(TypeMirror type, Class<?> wanted) {
        Types types = compiler.getTypes();
        TypeMirror boxed = type instanceof PrimitiveType primitive
                ? types.boxedClass(primitive).asType()
                : type;
        return types.isSubtype(
                types.erasure(boxed),
                types.erasure(compiler.getElements()
                        .getTypeElement(wanted.getCanonicalName())
                        .asType()));
    }

    /** Collects the constants that an expression may stand for. */
    private void follow(TreePath path, Set<Message> found, Set<Element> visited) {
        if (path.getLeaf() instanceof ConditionalExpressionTree choice) {
            follow(new TreePath(path, choice.getTrueExpression()), found, visited);
            follow(new TreePath(path, choice.getFalseExpression()), found, visited);
        } else if (path.getLeaf() instanceof ParenthesizedTree inner) {
            follow(new TreePath(path, inner.getExpression()), found, visited);
        } else if (!(path.getLeaf() instanceof LiteralTree)) {
            Element element = Objects.requireNonNull(trees.getElement(path), () -> "cannot follow " + path.getLeaf());
            if (element.getKind() == ElementKind.ENUM_CONSTANT) {
                found.add(constant(element));
            } else if (visited.add(element)) {
                sources.getOrDefault(element, List.of()).forEach(source -> follow(source, found, visited));
            }
        }
    }

    private static Message constant(Element element) {
        try {
            return (Message) Class.forName(element.getEnclosingElement().toString())
                    .getField(element.toString())
                    .get(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no such message: " + element, e);
        }
    }

    private final class Scanner extends TreePathScanner<Void, Void> {
        private Element method;

        void scan(Iterable<? extends CompilationUnitTree> units) {
            units.forEach(unit -> scan(unit, null));
        }

        private TreePath child(Tree tree) {
            return new TreePath(getCurrentPath(), tree);
        }

        /** A choice takes its type from its place, which here is Object. */
        private TypeMirror typeOf(TreePath path) {
            return path.getLeaf() instanceof ConditionalExpressionTree choice
                    ? typeOf(new TreePath(path, choice.getTrueExpression()))
                    : trees.getTypeMirror(path);
        }

        private void flows(Tree value, Element into) {
            if (value != null) {
                sources.computeIfAbsent(into, key -> new ArrayList<>()).add(child(value));
            }
        }

        @Override
        public Void visitMethod(MethodTree tree, Void unused) {
            method = trees.getElement(getCurrentPath());
            return super.visitMethod(tree, null);
        }

        @Override
        public Void visitReturn(ReturnTree tree, Void unused) {
            flows(tree.getExpression(), method);
            return super.visitReturn(tree, null);
        }

        @Override
        public Void visitVariable(VariableTree tree, Void unused) {
            Element variable = trees.getElement(getCurrentPath());
            if (variable.getKind() == ElementKind.ENUM_CONSTANT
                    && variable.getEnclosingElement().toString().startsWith(WORDING)) {
                messages.add(constant(variable));
            }
            flows(tree.getInitializer(), variable);
            return super.visitVariable(tree, null);
        }

        @Override
        public Void visitAssignment(AssignmentTree tree, Void unused) {
            flows(tree.getExpression(), trees.getElement(child(tree.getVariable())));
            return super.visitAssignment(tree, null);
        }

        @Override
        public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
            Element member = trees.getElement(getCurrentPath());
            if (member != null && member.getKind() == ElementKind.ENUM_CONSTANT) {
                named.add(member.getEnclosingElement() + "." + member);
            }
            return super.visitMemberSelect(tree, null);
        }

        /** Facts are the variable arguments of a method of a message, or of one that takes a message before them. */
        @Override
        public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
            ExecutableElement callee = (ExecutableElement) trees.getElement(getCurrentPath());
            List<? extends ExpressionTree> arguments = tree.getArguments();
            // The hidden call of the constructor of Enum has fewer arguments than parameters.
            int fixed = Math.min(arguments.size(), callee.getParameters().size() - (callee.isVarArgs() ? 1 : 0));
            for (int i = 0; i < fixed; i++) {
                flows(arguments.get(i), callee.getParameters().get(i));
            }
            Tree subject = fixed > 0
                    ? arguments.get(fixed - 1)
                    : tree.getMethodSelect() instanceof MemberSelectTree select ? select.getExpression() : null;
            if (callee.isVarArgs()
                    && subject != null
                    && trees.getTypeMirror(child(subject)) != null
                    && isA(trees.getTypeMirror(child(subject)), Message.class)) {
                List<TypeMirror> facts = new ArrayList<>();
                arguments.subList(fixed, arguments.size()).forEach(fact -> facts.add(typeOf(child(fact))));
                boolean handsOn = facts.size() == 1 && facts.get(0).getKind() == TypeKind.ARRAY;
                if (!handsOn
                        && !getCurrentPath()
                                .getCompilationUnit()
                                .getSourceFile()
                                .getName()
                                .endsWith("KernelDialect.java")) {
                    calls.add(new Call(getCurrentPath(), child(subject), facts));
                }
            }
            return super.visitMethodInvocation(tree, null);
        }
    }
}
