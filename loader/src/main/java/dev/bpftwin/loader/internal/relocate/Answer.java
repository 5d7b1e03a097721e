package dev.bpftwin.loader.internal.relocate;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a query comes to on one kernel.
 *
 * @param compiled the value that the instruction must hold now, if compilers agree on it
 * @param missing why there is no value, in which case the instruction is poisoned
 * @param resize how a load or store must change, if the field's size has
 */
record Answer(
        OptionalLong compiled,
        long value,
        @Nullable String missing,
        @Nullable Resize resize) {
    /** A change of a field's size; {@code obstacle} says why an instruction cannot simply follow it. */
    record Resize(int from, int to, @Nullable String obstacle) {}

    static Answer of(OptionalLong compiled, long value) {
        return new Answer(compiled, value, null, null);
    }

    static Answer missing(String what) {
        return new Answer(OptionalLong.empty(), 0, "this kernel has no " + what, null);
    }
}
