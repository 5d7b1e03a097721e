package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.ObjectFault;

/**
 * Follows one access down through nested structs, unions and arrays, to the member that it lands on. Predicts
 * {@code btf_struct_walk}.
 */
final class StructWalk {
    private static final int POINTER_SIZE = 8;

    /** Where one step ends. */
    sealed interface Step {}

    /** The access goes on within a struct, at an offset from its start. */
    record Nested(int type, int offset, boolean member) implements Step {
        /** Tells whether the access is at the first byte of a member, which then counts as an object itself. */
        boolean startsObject() {
            return member && offset == 0;
        }
    }

    /** A member that is read as a number. */
    record Plain() implements Step {}

    /** A member that is a pointer to {@code target}, behind its modifiers. */
    record PointerField(String name, int target, Qualifiers qualifiers) implements Step {}

    private final Profile profile;
    private final Btf btf;
    private final int size;
    private final boolean flexibleArrays;
    private boolean inUnion;

    StructWalk(Profile profile, TypeRef root, int size, boolean allocated) {
        this.profile = profile;
        this.btf = root.btf();
        this.size = size;
        this.flexibleArrays = !allocated || !profile.has(Behaviour.NO_ALLOCATED_FLEXIBLE_ARRAYS);
    }

    /** Goes one level down from a struct, or refuses the access. */
    Step step(int id, int offset) {
        BtfType type = profile.has(Behaviour.WALK_SKIPS_MODIFIERS) ? btf.underlying(id) : btf.type(id);
        if (!(type instanceof BtfType.Composite struct)) {
            throw ObjectFault.NOT_A_STRUCT.refusal(type.name());
        }
        inUnion |= struct.kind() == BtfKind.UNION
                && struct.members().size() != 1
                && profile.has(Behaviour.UNTRUSTED_UNION_FIELDS);
        long start = Integer.toUnsignedLong(offset);
        long end = Integer.toUnsignedLong(offset + size);
        if (end > struct.size()) {
            return pastTheEnd(struct, start);
        }
        for (BtfType.Member member : struct.members()) {
            int memberStart = byteOf(member.bitOffset());
            if (end <= memberStart) {
                break;
            }
            if (member.bitfieldSize() != 0) {
                if (start <= memberStart && byteOf(member.bitOffset() + member.bitfieldSize() + Byte.SIZE - 1) <= end) {
                    return new Plain();
                }
            } else if (start < memberStart) {
                break;
            } else if (start < memberStart + sizeOf(member)) {
                return within(struct, member, offset);
            }
        }
        throw ObjectFault.NO_FIELD_AT_OFFSET.refusal(struct.name(), offset);
    }

    private Step pastTheEnd(BtfType.Composite struct, long offset) {
        if (flexibleArrays && !struct.members().isEmpty()) {
            BtfType.Member last = struct.members().get(struct.members().size() - 1);
            long intoArray = offset - byteOf(last.bitOffset());
            if (btf.underlying(last.type()) instanceof BtfType.Array array && array.length() == 0 && intoArray >= 0) {
                BtfType element = btf.underlying(array.element());
                if (element instanceof BtfType.Int && profile.has(Behaviour.FLEXIBLE_INTEGER_ARRAYS)) {
                    return new Plain();
                }
                if (element instanceof BtfType.Composite inner && inner.size() != 0) {
                    return new Nested(btf.skipModifiers(array.element()), (int) (intoArray % inner.size()), false);
                }
            }
        }
        throw ObjectFault.BEYOND_STRUCT.refusal(struct.name(), offset, size);
    }

    private Step within(BtfType.Composite struct, BtfType.Member member, int offset) {
        int start = byteOf(member.bitOffset());
        long end = start + sizeOf(member);
        int element = btf.skipModifiers(member.type());
        while (btf.underlying(element) instanceof BtfType.Array array) {
            element = array.element();
        }
        int elementSize = btf.sizeOf(element).orElseThrow();
        start += (offset - start) / elementSize * elementSize;
        BtfType type = btf.underlying(element);
        if (type instanceof BtfType.Composite) {
            return new Nested(offset == start ? element : btf.skipModifiers(element), offset - start, true);
        }
        String name = member.name();
        if (type instanceof BtfType.Pointer pointer) {
            if (size != POINTER_SIZE || offset != start) {
                throw ObjectFault.POINTER_MEMBER_IN_PART.refusal(name, start, struct.name(), offset, size);
            }
            Qualifiers space = Types.addressSpace(profile, btf, pointer);
            if (space.has(Qualifier.USER)
                    ? space.has(Qualifier.PERCPU) || space.has(Qualifier.RCU)
                    : space.has(Qualifier.PERCPU) && space.has(Qualifier.RCU)) {
                throw ObjectFault.SEVERAL_TYPE_TAGS.refusal();
            }
            Qualifiers qualifiers = space.plusIf(inUnion, Qualifier.UNTRUSTED);
            return new PointerField(name, btf.skipModifiers(pointer.target()), qualifiers);
        }
        if (offset + size > end && !inUnion) {
            throw ObjectFault.BEYOND_MEMBER.refusal(name, end, struct.name(), offset, size);
        }
        return new Plain();
    }

    private static int byteOf(int bit) {
        return Integer.divideUnsigned(bit, Byte.SIZE);
    }

    private long sizeOf(BtfType.Member member) {
        int bytes = btf.sizeOf(member.type()).orElse(-1);
        if (bytes < 0) {
            throw ObjectFault.MEMBER_WITHOUT_SIZE.refusal(member.name());
        }
        return bytes;
    }
}
