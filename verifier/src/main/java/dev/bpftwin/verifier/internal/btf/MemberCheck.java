package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Rejected;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a member of a known type lies properly within its struct. Predicts each kind's {@code check_member} and
 * {@code check_kflag_member}.
 */
final class MemberCheck {
    private static final int WIDEST_COPY = 128;

    private final boolean enumsHaveOwnSize;
    private final BtfLog log;

    MemberCheck(Profile profile, BtfLog log) {
        this.enumsHaveOwnSize = profile.has(Behaviour.ENUM_MEMBERS_OF_OWN_SIZE);
        this.log = log;
    }

    /** Checks a member whose type, behind its modifiers, is {@code type} of {@code size} bytes. */
    void check(RawType struct, int index, RawType type, long size) {
        long offset = struct.memberBitOffset(index);
        long bitfield = struct.memberBitfieldSize(index);
        boolean isEnum = type.kind() == BtfKind.ENUM || type.kind() == BtfKind.ENUM64;
        BtfFault complaint;
        if (type.kind() == BtfKind.INT) {
            complaint = struct.flag() ? flaggedInt(struct, offset, bitfield, type) : plainInt(struct, offset, type);
        } else if (bitfield != 0) {
            complaint = isEnum && bitfield <= Integer.SIZE
                    ? fit(struct, offset, bitfield)
                    : BtfFault.INVALID_MEMBER_BITFIELD_SIZE;
        } else if (type.kind() == BtfKind.FLOAT && offset % (Math.min(size, Long.BYTES) * Byte.SIZE) != 0) {
            complaint = BtfFault.MEMBER_IS_NOT_PROPERLY_ALIGNED;
        } else if (offset % Byte.SIZE != 0) {
            complaint = BtfFault.MEMBER_IS_NOT_BYTE_ALIGNED;
        } else {
            boolean takenForInt = isEnum && struct.flag() && !enumsHaveOwnSize;
            complaint = fit(struct, offset, takenForInt ? Integer.SIZE : size * Byte.SIZE);
        }
        if (complaint != null) {
            throw fault(struct, index, type.id(), complaint);
        }
    }

    Rejected fault(RawType struct, int index, long typeId, BtfFault complaint) {
        log.list(struct);
        return log.lineFault(BtfLog.member(struct, index, typeId), complaint);
    }

    private static @Nullable BtfFault plainInt(RawType struct, long offset, RawType type) {
        long start = offset + type.intOffset();
        return (start >>> Integer.SIZE) != 0
                ? BtfFault.BITS_OFFSET_EXCEEDS_U32_MAX
                : copy(struct, start, type.intBits());
    }

    private static @Nullable BtfFault flaggedInt(RawType struct, long offset, long bitfield, RawType type) {
        if (!type.isRegularInt()) {
            return BtfFault.INVALID_MEMBER_BASE_TYPE;
        }
        if (bitfield == 0) {
            return offset % Byte.SIZE != 0 ? BtfFault.INVALID_MEMBER_OFFSET : copy(struct, offset, type.intBits());
        }
        return bitfield > type.intBits() ? BtfFault.INVALID_MEMBER_BITFIELD_SIZE : copy(struct, offset, bitfield);
    }

    private static @Nullable BtfFault copy(RawType struct, long offset, long bits) {
        return (offset % Byte.SIZE) + bits > WIDEST_COPY
                ? BtfFault.NR_COPY_BITS_EXCEEDS_128
                : fit(struct, offset, bits);
    }

    private static @Nullable BtfFault fit(RawType struct, long offset, long bits) {
        return RawType.wholeBytes(offset + bits) > struct.value() ? BtfFault.MEMBER_EXCEEDS_STRUCT_SIZE : null;
    }
}
