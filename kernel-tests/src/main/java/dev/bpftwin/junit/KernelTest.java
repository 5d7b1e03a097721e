package dev.bpftwin.junit;

import dev.bpftwin.kernel.Lockdown;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test once on each of some kernels. The test, and its {@code @BeforeEach} and {@code @AfterEach} methods, may
 * take a {@link TestKernel} or a {@link dev.bpftwin.kernel.Kernel}. The kernels are {@link SharedKernels}.
 */
@Documented
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(KernelInvocations.class)
public @interface KernelTest {
    /** The targets. Without any, they come from the configuration parameter {@code bpftwin.targets}. */
    String[] value() default {};

    /** The capabilities with which programs are loaded: {@code all}, {@code none}, or such as {@code bpf,perfmon}. */
    String capabilities() default "all";

    /** The level of lockdown of a VM or a model. */
    Lockdown lockdown() default Lockdown.NONE;

    /** The deadline of each load in a VM or on a remote machine. */
    int timeoutSeconds() default 120;

    /**
     * A Docker image in which to run the {@code vm:} targets, and {@code host}, which is then the engine's kernel.
     * Without one, it comes from the configuration parameter {@code bpftwin.container}, if that is set.
     */
    String container() default "";
}
