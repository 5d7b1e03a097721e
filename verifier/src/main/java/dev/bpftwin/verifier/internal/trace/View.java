package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.type.DynptrKind;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Message;
import java.util.List;
import java.util.Locale;

/** The ways to show a fact, as a template names them after a colon, with the types of fact that each takes. */
enum View {
    /** A number in decimal, a value by its type, a list with commas, and anything else as the log calls it. */
    USUAL(
            Integer.class,
            Long.class,
            String.class,
            Value.class,
            Tnum.class,
            Message.class,
            List.class,
            FieldKind.class,
            DynptrKind.class),
    /** A register as the argument that it holds: {@code arg#0} for r1, or in newer kernels {@code R1}. */
    ARG(Integer.class),
    /** A register as the number of its argument, from 0. */
    INDEX(Integer.class),
    UNSIGNED(Integer.class, Long.class),
    HEX(Integer.class, Long.class),
    /** In hexadecimal, with at least two digits. */
    BYTE(Integer.class),
    /** A name, or {@code (anon)} for none. */
    ANON(String.class),
    /** A type's kind. A {@link TypeRef} is taken behind its modifiers. */
    KIND(BtfType.class, TypeRef.class),
    /** A type's name, likewise. */
    NAME(BtfType.class, TypeRef.class),
    /** What is known of a number's bits. */
    BITS(Bounds.class),
    /** Those of a number's signed limits that say something. */
    LIMITS(Bounds.class),
    /** All of a number's ranges as they are kept, consistent or not. */
    RANGES(Bounds.class);

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
    final List<Class<?>> takes;

    View(Class<?>... takes) {
        this.takes = List.of(takes);
    }

    static View named(String name) {
        return name.isEmpty() ? USUAL : valueOf(name.toUpperCase(Locale.ROOT));
    }
}
