package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.TypeTags;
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

    /** Returns the qualifiers that the type tags behind a pointer stand for. */
    static Qualifiers addressSpace(Profile profile, Btf btf, BtfType.Pointer pointer) {
        Qualifiers found = Qualifiers.NONE;
        for (String tag : TypeTags.of(profile, btf, pointer)) {
            found = found.plusIf(tag.equals("user"), Qualifier.USER)
                    .plusIf(tag.equals("percpu"), Qualifier.PERCPU)
                    .plusIf(tag.equals("rcu") && profile.has(Behaviour.TRUSTED_POINTERS), Qualifier.RCU);
        }
        return found;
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
