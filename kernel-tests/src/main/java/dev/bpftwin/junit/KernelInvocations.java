package dev.bpftwin.junit;

import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.TargetOptions;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/** Turns a {@link KernelTest} into one test for each of its targets. */
final class KernelInvocations implements TestTemplateInvocationContextProvider {
    private static final Pattern COMMA = Pattern.compile(",");

    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return AnnotationSupport.isAnnotated(context.getTestMethod(), KernelTest.class);
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        KernelTest test = AnnotationSupport.findAnnotation(context.getTestMethod(), KernelTest.class)
                .orElseThrow();
        List<String> targets = test.value().length > 0
                ? List.of(test.value())
                : COMMA.splitAsStream(context.getConfigurationParameter("bpftwin.targets")
                                .orElse(""))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .toList();
        if (targets.isEmpty()) {
            throw new ExtensionConfigurationException(
                    "@KernelTest names no targets, and neither does the configuration parameter bpftwin.targets");
        }
        TargetOptions options = TargetOptions.defaults()
                .withCapabilities(TargetOptions.parseCapabilities(test.capabilities()))
                .withLockdown(test.lockdown())
                .withTimeout(Duration.ofSeconds(test.timeoutSeconds()))
                .withProgress(line -> System.err.println("bpftwin: " + line));
        String container = test.container().isEmpty()
                ? context.getConfigurationParameter("bpftwin.container").orElse("")
                : test.container();
        return targets.stream().map(target -> new Invocation(target, options, container));
    }

    private static final class Invocation
            implements TestTemplateInvocationContext, BeforeEachCallback, ParameterResolver {
        private final String target;
        private final TargetOptions options;
        private final String container;
        private @Nullable TestKernel kernel;

        Invocation(String target, TargetOptions options, String container) {
            this.target = target;
            this.options = options;
            this.container = container;
        }

        @Override
        public String getDisplayName(int invocationIndex) {
            return target.isBlank() ? "(no target)" : target;
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this);
        }

        /** Opens the kernel here, as JUnit would turn a skip during parameter resolution into a failure. */
        @Override
        public void beforeEach(ExtensionContext context) {
            kernel = SharedKernels.of(context).get(target, options, container);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            Class<?> type = parameter.getParameter().getType();
            return kernel != null && (type == TestKernel.class || type == Kernel.class);
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            TestKernel open = Objects.requireNonNull(kernel);
            return parameter.getParameter().getType() == Kernel.class ? open.kernel() : open;
        }
    }
}
