package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Small questions about types that the rules of this package share. */
final class Types {
    private Types() {}

    static TypeRef underlying(TypeRef type) {
        return type.sibling(type.btf().skipModifiers(type.id()));
    }

    static boolean isIntegerOrEnum(BtfType type) {
        return type instanceof BtfType.Int || type instanceof BtfType.Enumeration;
    }

    /** Returns the qualifier that a type tag right behind a pointer stands for, if any. */
    static Qualifiers addressSpace(Profile profile, Btf btf, BtfType.Pointer pointer) {
        if (!(btf.type(pointer.target()) instanceof BtfType.Modifier tag)
                || tag.kind() != BtfKind.TYPE_TAG
                || (tag.attribute() && profile.has(Behaviour.ATTRIBUTE_TAGS))) {
            return Qualifiers.NONE;
        }
        return switch (tag.name()) {
            case "user" -> Qualifiers.of(Qualifier.USER);
            case "percpu" -> Qualifiers.of(Qualifier.PERCPU);
            case "rcu" -> Qualifiers.NONE.plusIf(profile.has(Behaviour.TRUSTED_POINTERS), Qualifier.RCU);
            default -> Qualifiers.NONE;
        };
    }

    static @Nullable TypeRef kernelStruct(Profile profile, String name) {
        Btf btf = profile.kernelTypes().orElse(null);
        if (btf == null) {
            return null;
        }
        OptionalInt id = btf.find(name, BtfKind.STRUCT);
        return id.isPresent() ? new TypeRef(btf, id.getAsInt(), true) : null;
    }

    static @Nullable Loaded trustedPointer(Profile profile, String kernelStruct, Qualifier... qualifiers) {
        TypeRef type = kernelStruct(profile, kernelStruct);
        return type == null
                ? null
                : Loaded.Pointer.to(type, Qualifiers.of(qualifiers).plus(Qualifier.TRUSTED));
    }
}
