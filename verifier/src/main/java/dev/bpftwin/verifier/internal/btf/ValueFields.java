package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.EnumSet;

/** Finds the special fields of a map's values. Predicts {@code btf_parse_fields}. */
public final class ValueFields {
    private ValueFields() {}

    /** Returns the fields of a value type. One with a malformed field is not refused: it counts as plain bytes. */
    public static SpecialFields of(Profile profile, LoadedBtf types, int id, int size) {
        if (!profile.has(Behaviour.ALLOCATED_OBJECTS)) {
            return new FlatFieldSearch(profile, types.btf(), id).find();
        }
        try {
            EnumSet<FieldKind> wanted = EnumSet.complementOf(EnumSet.of(FieldKind.LIST_NODE, FieldKind.RB_NODE));
            return new FieldSearch(profile, types.btf(), wanted).in(id, size);
        } catch (Refusal malformed) {
            return SpecialFields.NONE;
        }
    }
}
