package dev.bpftwin.verifier.internal.call;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import org.jspecify.annotations.Nullable;

/** Questions about BTF types that the rules for calls ask. */
final class Types {
    private Types() {}

    static TypeRef bare(TypeRef type) {
        return type.sibling(type.btf().skipModifiers(type.id()));
    }

    static boolean isNumber(TypeRef type) {
        BtfType bare = bare(type).type();
        return bare instanceof BtfType.Int || bare instanceof BtfType.Enumeration;
    }

    static boolean isComposite(TypeRef type) {
        return bare(type).type() instanceof BtfType.Composite;
    }

    /** Returns what a pointer type points to, with its modifiers, or null for another type. */
    static @Nullable TypeRef target(TypeRef type) {
        return bare(type).type() instanceof BtfType.Pointer pointer ? type.sibling(pointer.target()) : null;
    }

    static boolean isStruct(TypeRef type, String name) {
        TypeRef bare = bare(type);
        return bare.type().kind() == BtfKind.STRUCT && bare.name().equals(name);
    }

    /** Returns the size of what the argument in a register points to. */
    static int sizeOfArgument(TypeRef type, int register) {
        return type.unsignedSize().orElseThrow(() -> ArgumentFault.SIZE_UNKNOWN.refusal(register, type));
    }
}
