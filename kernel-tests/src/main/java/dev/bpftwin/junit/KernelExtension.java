package dev.bpftwin.junit;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Injects {@link SharedKernels}, for tests that choose their kernels as they run, such as a {@code @TestFactory}. */
public final class KernelExtension implements ParameterResolver {
    /** Creates the extension. */
    public KernelExtension() {}

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == SharedKernels.class;
    }

    @Override
    public SharedKernels resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return SharedKernels.of(context);
    }
}
