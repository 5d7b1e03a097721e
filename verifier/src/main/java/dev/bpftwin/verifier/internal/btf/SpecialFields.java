package dev.bpftwin.verifier.internal.btf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The special fields of a map value or a struct, by ascending offset. It stands for the kernel's
 * {@code struct btf_record}.
 */
public record SpecialFields(List<SpecialField> all) {
    public static final SpecialFields NONE = new SpecialFields(List.of());

    public boolean isEmpty() {
        return all.isEmpty();
    }

    public boolean has(FieldKind kind) {
        return offsetOf(kind) >= 0;
    }

    /** Returns the offset of the last field of a kind, or -1. */
    public int offsetOf(FieldKind kind) {
        int offset = -1;
        for (SpecialField field : all) {
            offset = field.kind() == kind ? field.offset() : offset;
        }
        return offset;
    }

    /** Returns the field that starts at an offset. */
    public @Nullable SpecialField at(long offset) {
        for (SpecialField field : all) {
            if (field.offset() == offset) {
                return field;
            }
        }
        return null;
    }

    public boolean hasLock() {
        return has(FieldKind.SPIN_LOCK) || has(FieldKind.RESILIENT_LOCK);
    }

    public boolean hasKptr() {
        return all.stream().anyMatch(field -> field.kind().isKptr());
    }

    public boolean hasGraphRoot() {
        return has(FieldKind.LIST_HEAD) || has(FieldKind.RB_ROOT);
    }

    public boolean hasGraphNode() {
        return has(FieldKind.LIST_NODE) || has(FieldKind.RB_NODE);
    }
}
