package dev.bpftwin.verifier.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.trace.KernelDialect;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.stream.Collectors;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.function.Executable;

/** Assertions on what a kernel says of a rule that is called by itself. */
public final class Refusals {
    private Refusals() {}

    public static AbstractStringAssert<?> assertThatRefusal(Profile kernel, Executable rule) {
        return assertThat(assertThrows(Refusal.class, rule).statements().stream()
                .map(new KernelDialect(kernel)::text)
                .collect(Collectors.joining()));
    }
}
