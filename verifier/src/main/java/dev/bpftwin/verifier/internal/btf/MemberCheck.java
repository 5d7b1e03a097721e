package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Rejected;

/** Checks that a member of a known type lies properly within its struct. */
final class MemberCheck {
    private static final int WIDEST_COPY = 128;
    private static final String FINE = "";
    private static final String BAD_BITFIELD = "Invalid member bitfield_size";
    private static final String NOT_ON_A_BYTE = "Member is not byte aligned";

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
        String complaint;
        if (type.kind() == BtfKind.INT) {
            complaint = struct.flag() ? flaggedInt(struct, offset, bitfield, type) : plainInt(struct, offset, type);
        } else if (bitfield != 0) {
            complaint = isEnum && bitfield <= Integer.SIZE ? fit(struct, offset, bitfield) : BAD_BITFIELD;
        } else if (type.kind() == BtfKind.FLOAT && offset % (Math.min(size, Long.BYTES) * Byte.SIZE) != 0) {
            complaint = "Member is not properly aligned";
        } else if (offset % Byte.SIZE != 0) {
            complaint = NOT_ON_A_BYTE;
        } else {
            boolean takenForInt = isEnum && struct.flag() && !enumsHaveOwnSize;
            complaint = fit(struct, offset, takenForInt ? Integer.SIZE : size * Byte.SIZE);
        }
        if (!complaint.isEmpty()) {
            throw fault(struct, index, type.id(), complaint);
        }
    }

    Rejected fault(RawType struct, int index, long typeId, String complaint) {
        log.list(struct);
        return log.lineFault(BtfLog.member(struct, index, typeId), complaint);
    }

    private static String plainInt(RawType struct, long offset, RawType type) {
        long start = offset + type.intOffset();
        return (start >>> Integer.SIZE) != 0 ? "bits_offset exceeds U32_MAX" : copy(struct, start, type.intBits());
    }

    private static String flaggedInt(RawType struct, long offset, long bitfield, RawType type) {
        if (!type.isRegularInt()) {
            return "Invalid member base type";
        }
        if (bitfield == 0) {
            return offset % Byte.SIZE != 0 ? "Invalid member offset" : copy(struct, offset, type.intBits());
        }
        return bitfield > type.intBits() ? BAD_BITFIELD : copy(struct, offset, bitfield);
    }

    private static String copy(RawType struct, long offset, long bits) {
        return (offset % Byte.SIZE) + bits > WIDEST_COPY ? "nr_copy_bits exceeds 128" : fit(struct, offset, bits);
    }

    private static String fit(RawType struct, long offset, long bits) {
        return RawType.wholeBytes(offset + bits) > struct.value() ? "Member exceeds struct_size" : FINE;
    }
}
