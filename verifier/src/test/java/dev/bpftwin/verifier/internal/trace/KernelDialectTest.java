package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.table.Programs.V6_1;
import static dev.bpftwin.verifier.internal.table.Programs.V6_12;
import static dev.bpftwin.verifier.internal.table.Programs.V6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.verdict.Statement;
import dev.bpftwin.verifier.internal.verdict.Wording;
import java.util.List;
import org.junit.jupiter.api.Test;

class KernelDialectTest {
    private static String text(Profile kernel, Wording wording, Object... facts) {
        return new KernelDialect(kernel).text(Statement.of(() -> wording, facts));
    }

    private static String text(String template, Object... facts) {
        return text(V6_18, Wording.of(template), facts);
    }

    @Test
    void aLaterTemplateWinsAndMayDropReorderOrRestyleTheFacts() {
        Wording wording = Wording.of("{register:arg} off={offset}")
                .with(Behaviour.DETAILED_STATES, "off={offset} R{register} size={size}")
                .with(Behaviour.UNIFORM_BUG_REPORTS, "size={size:hex}");
        assertThat(text(V6_1, wording, 2, -8, 16)).isEqualTo("arg#1 off=-8");
        assertThat(text(V6_12, wording, 2, -8, 16)).isEqualTo("off=-8 R2 size=16");
        assertThat(text(V6_18, wording, 2, -8, 16)).isEqualTo("size=10");
    }

    @Test
    void anOlderKernelsTemplateLeavesTheOrderOfTheFacts() {
        Wording wording = Wording.of("R{register} off={offset}").without(Behaviour.DETAILED_STATES, "off={offset}");
        assertThat(text(V6_1, wording, 2, -8)).isEqualTo("off=-8");
        assertThat(text(V6_12, wording, 2, -8)).isEqualTo("R2 off=-8");
    }

    @Test
    void otherBracesAndThoseWithinFactsAreText() {
        assertThat(text("{lock,unlock} {.base={name}} {} {", "{name} %s"))
                .isEqualTo("{lock,unlock} {.base={name} %s} {} {");
    }

    @Test
    void numbersKeepTheirWidth() {
        assertThat(text("{n} {n:unsigned} {n:hex} {n:byte}", -1)).isEqualTo("-1 4294967295 ffffffff ffffffff");
        assertThat(text("{n:unsigned} {n:hex}", -1L)).isEqualTo("18446744073709551615 ffffffffffffffff");
        assertThat(text("{a:byte} {b:byte}", 15, 16)).isEqualTo("0f 10");
    }

    @Test
    void valuesAreInTheKernelsNotation() {
        Wording wording = Wording.of("{types} {bits}");
        List<Pointer> types =
                List.of(Pointer.to(Region.STACK), Pointer.toMemory(8).plus(Qualifier.RINGBUF));
        assertThat(text(V6_1, wording, types, Tnum.of(8))).isEqualTo("fp, alloc_mem (0x8; 0x0)");
        assertThat(text(V6_18, wording, types, Tnum.of(8))).isEqualTo("fp, ringbuf_mem 8");
        assertThat(text("{b:bits}; {b:limits}", Bounds.UNKNOWN))
                .isEqualTo("unknown scalar value; unknown scalar value");
    }

    @Test
    void aFactTooManyIsNoticed() {
        assertThatThrownBy(() -> text("{one}", 1, 2)).hasMessageContaining("[one]");
    }
}
