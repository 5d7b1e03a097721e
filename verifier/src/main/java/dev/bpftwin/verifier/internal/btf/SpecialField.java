package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.verifier.internal.type.TypeRef;
import org.jspecify.annotations.Nullable;

/**
 * One field that the kernel manages. It stands for the kernel's {@code struct btf_field}.
 *
 * @param target what a kptr or uptr points to, or the struct that a list or tree holds; null for other kinds. The
 *     special fields of a program's own struct come from {@link LoadedBtf#specialFields}.
 * @param nodeOffset for a list or tree, where the node lies within {@code target}
 */
public record SpecialField(
        FieldKind kind, int offset, @Nullable TypeRef target, int nodeOffset) {
    public int size() {
        return kind.size();
    }

    /** Returns {@link #target}, for a kind that has one. */
    public TypeRef requireTarget() {
        if (target == null) {
            throw new IllegalStateException(kind + " has no target");
        }
        return target;
    }
}
