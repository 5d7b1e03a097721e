package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.FieldFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.OptionalInt;

/**
 * Reads and writes through a pointer to an object of a BTF type. Predicts {@code btf_struct_access} and the trust that
 * {@code check_ptr_to_btf_access} hands on.
 */
public final class StructAccess {
    private StructAccess() {}

    /**
     * Returns what an access gives, or refuses it.
     *
     * @param qualifiers those of the pointer
     * @param trusted whether the pointer is referenced, or trusted by its qualifiers
     */
    public static Loaded access(
            Program program,
            TypeRef type,
            Qualifiers qualifiers,
            boolean trusted,
            boolean inRcuSection,
            int offset,
            int size,
            boolean write) {
        Profile profile = program.profile();
        boolean allocated = qualifiers.has(Qualifier.ALLOCATED);
        boolean untrusted = qualifiers.has(Qualifier.UNTRUSTED);
        if (write && untrusted && profile.has(Behaviour.UNTRUSTED_OBJECTS_ARE_READ_ONLY)) {
            throw WriteRules.readOnly();
        }
        if (allocated) {
            if (!trusted
                    && !qualifiers.has(Qualifier.NON_OWNING)
                    && !qualifiers.has(Qualifier.RCU)
                    && !(untrusted && profile.has(Behaviour.LAPSED_ALLOCATIONS_ARE_READABLE))) {
                throw VerifierBug.UNOWNED_OBJECT.refusal();
            }
            checkSpecialFields(program, type, offset, size);
        } else if (write && !type.kernel() && WriteRules.judgesWrites(program)) {
            throw VerifierBug.WRITE_TO_OWN_TYPE.refusal();
        } else if (WriteRules.settle(program, type, offset, size, write)) {
            return Loaded.SCALAR;
        }
        if (!(fieldAt(profile, type, offset, size, allocated) instanceof StructWalk.PointerField field)) {
            return Loaded.SCALAR;
        }
        if (!(type.btf().type(field.target()) instanceof BtfType.Composite)) {
            return opaque(profile);
        }
        if (allocated) {
            return Loaded.SCALAR;
        }
        Qualifiers inherited;
        if (!profile.has(Behaviour.TRUSTED_POINTERS)) {
            inherited = field.qualifiers().plusIf(untrusted, Qualifier.UNTRUSTED);
        } else if (!profile.has(Behaviour.WALKS_END_TRUST)) {
            boolean tagged = field.qualifiers().has(Qualifier.RCU);
            boolean underRcu = qualifiers.has(Qualifier.RCU);
            inherited = (tagged && inRcuSection && (trusted || underRcu)
                            ? field.qualifiers().plus(Qualifier.NULLABLE)
                            : field.qualifiers().minus(Qualifier.RCU))
                    .plusIf(untrusted || (underRcu && !tagged), Qualifier.UNTRUSTED)
                    .plusIf(trusted && isListed(type, "__safe_fields", field), Qualifier.TRUSTED);
        } else if (untrusted) {
            inherited = Qualifiers.of(Qualifier.UNTRUSTED);
        } else if (trusted || qualifiers.has(Qualifier.RCU)) {
            inherited = inheritedTrust(type, field, inRcuSection && !qualifiers.has(Qualifier.NULLABLE));
        } else {
            inherited = field.qualifiers().minus(Qualifier.RCU);
        }
        return Loaded.Pointer.to(type.sibling(field.target()), inherited);
    }

    /** Tells whether the program's subsystem judges writes to kernel structs, which others may not make at all. */
    public static boolean hasWritableFields(Program program) {
        return WriteRules.judgesWrites(program);
    }

    /** Returns what a read of a kernel struct gives, with no regard for trust. */
    public static Loaded read(Profile profile, TypeRef type, int offset, int size) {
        if (!(fieldAt(profile, type, offset, size, false) instanceof StructWalk.PointerField field)) {
            return Loaded.SCALAR;
        }
        TypeRef target = type.sibling(field.target());
        return target.type() instanceof BtfType.Composite
                ? Loaded.Pointer.to(target, field.qualifiers())
                : opaque(profile);
    }

    private static StructWalk.Step fieldAt(Profile profile, TypeRef type, int offset, int size, boolean allocated) {
        StructWalk walk = new StructWalk(profile, type, size, allocated);
        StructWalk.Step step = walk.step(type.id(), offset);
        while (step instanceof StructWalk.Nested nested) {
            step = walk.step(nested.type(), nested.offset());
        }
        return step;
    }

    private static Loaded opaque(Profile profile) {
        return profile.has(Behaviour.UNTRUSTED_MEMORY)
                ? Loaded.Pointer.to(Region.MEMORY, Qualifier.READ_ONLY, Qualifier.UNTRUSTED)
                : Loaded.SCALAR;
    }

    private static Qualifiers inheritedTrust(TypeRef owner, StructWalk.PointerField field, boolean protectedByRcu) {
        Qualifiers own = field.qualifiers();
        if (isListed(owner, "__safe_trusted", field)) {
            return own.plus(Qualifier.TRUSTED);
        }
        if (isListed(owner, "__safe_trusted_or_null", field)) {
            return own.plus(Qualifier.TRUSTED).plus(Qualifier.NULLABLE);
        }
        if (!protectedByRcu) {
            return Qualifiers.of(Qualifier.UNTRUSTED);
        }
        if (isListed(owner, "__safe_rcu", field)) {
            return own.plus(Qualifier.RCU);
        }
        if (isListed(owner, "__safe_rcu_or_null", field)) {
            return own.plus(Qualifier.RCU).plus(Qualifier.NULLABLE).minus(Qualifier.UNTRUSTED);
        }
        return own.plusIf(own.has(Qualifier.RCU), Qualifier.NULLABLE);
    }

    /** The kernel lists the safe fields of a struct in its own BTF, as a struct with a suffix to its name. */
    private static boolean isListed(TypeRef owner, String suffix, StructWalk.PointerField field) {
        OptionalInt list =
                owner.btf().find(owner.name().concat(suffix), owner.type().kind());
        if (list.isPresent() && owner.btf().type(list.getAsInt()) instanceof BtfType.Composite safe) {
            for (BtfType.Member member : safe.members()) {
                if (member.name().equals(field.name())
                        && owner.btf().type(member.type()) instanceof BtfType.Pointer pointer
                        && owner.btf().skipModifiers(pointer.target()) == field.target()) {
                    return true;
                }
            }
        }
        return false;
    }

    private static void checkSpecialFields(Program program, TypeRef type, int offset, int size) {
        LoadedBtf types = program.descriptors()
                .loaded(type.btf())
                .orElseThrow(() -> new Undecided("an allocated object's type is in no BTF that was loaded"));
        for (SpecialField field :
                types.specialFields(program.profile(), type.id()).all()) {
            if (offset < field.offset() + field.size() && field.offset() < offset + size) {
                throw FieldFault.ACCESSED_IN_OBJECT.refusal(field.kind());
            }
        }
    }
}
