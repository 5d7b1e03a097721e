package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The first pass: checks each type by itself, and lists it in the log. */
final class RecordCheck {
    private static final long INFO_BITS = 0x9f00ffffL;
    private static final long INT_BITS = 0x0fffffffL;
    private static final int WIDEST_INT = 128;
    private static final Set<Long> FLOAT_SIZES = Set.of(2L, 4L, 8L, 12L, 16L);
    private static final String BAD_NAME = "Invalid name";
    private static final String BAD_ID = "Invalid type_id";

    private final Profile profile;
    private final Blob blob;
    private final BtfLog log;

    RecordCheck(Profile profile, Blob blob, BtfLog log) {
        this.profile = profile;
        this.blob = blob;
        this.log = log;
    }

    /** Returns the types by id, void included. */
    List<RawType> checkAll() {
        List<RawType> types = new ArrayList<>();
        types.add(new RawType(blob, 0, 0, BtfKind.VOID, 0, 0, false, 0));
        for (int at = blob.typesStart(); at < blob.typesEnd(); ) {
            RawType type = frame(types.size(), at);
            check(type);
            log.list(type);
            checkItems(type);
            if (type.id() > Blob.MAX_TYPE_ID) {
                throw log.fault(Errno.E2BIG, "Exceeded max num of types");
            }
            types.add(type);
            at = type.rest() + type.kind().trailingBytes(type.count());
        }
        return types;
    }

    private RawType frame(int id, int at) {
        int left = blob.typesEnd() - at;
        if (left < Blob.RECORD_BYTES) {
            throw log.fault("[" + id + "] meta_left:" + left + " meta_needed:" + Blob.RECORD_BYTES);
        }
        long info = blob.word(at + 4);
        if ((info & ~INFO_BITS) != 0) {
            throw log.fault("[" + id + "] Invalid btf_info:" + Long.toHexString(info));
        }
        if (!Blob.isKind(Blob.kindNumber(info))) {
            throw log.fault("[" + id + "] Invalid kind:" + Blob.kindNumber(info));
        }
        RawType type = blob.type(id, at);
        if (!blob.hasName(type.name())) {
            throw log.fault("[" + id + "] Invalid name_offset:" + type.name());
        }
        int needed = type.kind().trailingBytes(type.count());
        if (left - Blob.RECORD_BYTES < needed) {
            throw log.briefFault(type, "meta_left:" + (left - Blob.RECORD_BYTES) + " meta_needed:" + needed);
        }
        return type;
    }

    private void check(RawType type) {
        switch (type.kind()) {
            case INT -> checkInt(type);
            case FLOAT -> {
                requirePlain(type);
                require(type, FLOAT_SIZES.contains(type.value()), "Invalid type_size");
            }
            case ARRAY -> {
                require(type, type.name() == 0, BAD_NAME);
                requirePlain(type);
                require(type, type.value() == 0, "size != 0");
                require(type, isRealId(type.word(0)), "Invalid elem");
                require(type, isRealId(type.word(1)), "Invalid index");
            }
            case STRUCT, UNION -> require(type, isOptionalName(type.name()), BAD_NAME);
            case ENUM, ENUM64 -> {
                require(type, type.value() <= Long.BYTES && Long.bitCount(type.value()) == 1, "Unexpected size");
                require(type, isOptionalName(type.name()), BAD_NAME);
            }
            case FWD -> {
                requireNoItems(type);
                require(type, type.value() == 0, "type != 0");
                require(type, blob.isIdentifier(type.name()), BAD_NAME);
            }
            case FUNC -> {
                require(type, blob.isIdentifier(type.name()), BAD_NAME);
                require(type, type.count() <= BtfType.Func.GLOBAL, "Invalid func linkage");
                requireNoFlag(type);
            }
            case FUNC_PROTO -> {
                require(type, type.name() == 0, BAD_NAME);
                requireNoFlag(type);
            }
            case VAR -> {
                requirePlain(type);
                require(type, blob.isIdentifier(type.name()), BAD_NAME);
                require(type, isRealId(type.value()), BAD_ID);
                require(type, type.word(0) <= BtfType.Func.GLOBAL, "Linkage not supported");
            }
            case DATASEC -> {
                require(type, type.value() != 0, "size == 0");
                requireNoFlag(type);
                require(type, isSectionName(blob.string(type.name())), BAD_NAME);
            }
            case DECL_TAG -> {
                require(type, !blob.string(type.name()).isEmpty(), "Invalid value");
                requirePlain(type);
                require(type, (int) type.word(0) >= -1, "Invalid component_idx");
            }
            case VOID, PTR, TYPEDEF, VOLATILE, CONST, RESTRICT, TYPE_TAG -> checkReference(type);
        }
    }

    private void checkInt(RawType type) {
        requirePlain(type);
        if ((type.word(0) & ~INT_BITS) != 0) {
            throw log.briefFault(type, "Invalid int_data:" + Long.toHexString(type.word(0)));
        }
        int bits = type.intOffset() + type.intBits();
        require(type, bits <= WIDEST_INT, "nr_bits exceeds 128");
        require(type, RawType.wholeBytes(bits) <= type.value(), "nr_bits exceeds type_size");
        if (Integer.bitCount(type.intEncoding()) > 1 || type.intEncoding() > BtfType.Int.BOOL) {
            throw log.fault(Errno.ENOTSUPP, type, "Unsupported encoding");
        }
    }

    private void checkReference(RawType type) {
        requirePlain(type);
        require(type, type.value() <= Blob.MAX_TYPE_ID, BAD_ID);
        boolean wellNamed = switch (type.kind()) {
            case TYPEDEF -> blob.isIdentifier(type.name());
            case TYPE_TAG -> !blob.string(type.name()).isEmpty();
            default -> type.name() == 0;
        };
        require(type, wellNamed, BAD_NAME);
    }

    private void checkItems(RawType type) {
        for (int i = 0; i < type.count(); i++) {
            switch (type.kind()) {
                case STRUCT, UNION -> checkMember(type, i);
                case ENUM, ENUM64 -> checkEnumerator(type, i);
                case DATASEC -> checkEntry(type, i);
                default -> {}
            }
        }
        if (type.kind() == BtfKind.DATASEC) {
            long used = 0;
            for (int i = 0; i < type.count(); i++) {
                used += type.item(i, 2);
            }
            require(type, used <= type.value(), "Invalid btf_info size");
        }
    }

    private void checkMember(RawType struct, int i) {
        long name = struct.item(i, 0);
        long offset = struct.memberBitOffset(i);
        String complaint = "";
        if (!blob.hasName(name)) {
            complaint = "Invalid member name_offset:" + name;
        } else if (!isOptionalName(name)) {
            complaint = BAD_NAME;
        } else if (!isRealId(struct.item(i, 1))) {
            complaint = BAD_ID;
        } else if (struct.kind() == BtfKind.UNION ? offset != 0 : i > 0 && offset < struct.memberBitOffset(i - 1)) {
            complaint = "Invalid member bits_offset";
        } else if (RawType.wholeBytes(offset) > struct.value()) {
            complaint = "Member bits_offset exceeds its struct size";
        }
        if (log.isOn() || !complaint.isEmpty()) {
            report(BtfLog.member(struct, i, struct.item(i, 1)), complaint);
        }
    }

    private void checkEntry(RawType section, int i) {
        long offset = section.item(i, 1);
        long size = section.item(i, 2);
        String complaint = "";
        if (!isRealId(section.item(i, 0))) {
            complaint = BAD_ID;
        } else if (offset >= section.value() || (i > 0 && offset < entryEnd(section, i - 1))) {
            complaint = "Invalid offset";
        } else if (size == 0 || size > section.value()) {
            complaint = "Invalid size";
        } else if (entryEnd(section, i) > section.value()) {
            complaint = "Invalid offset+size";
        }
        if (log.isOn() || !complaint.isEmpty()) {
            report(BtfLog.entry(section, i), complaint);
        }
    }

    private static long entryEnd(RawType section, int i) {
        return (section.item(i, 1) + section.item(i, 2)) & 0xffffffffL;
    }

    private void report(String line, String complaint) {
        if (!complaint.isEmpty()) {
            throw log.lineFault(line, complaint);
        }
        log.text(line + "\n");
    }

    private void checkEnumerator(RawType type, int i) {
        long name = type.item(i, 0);
        if (!blob.hasName(name)) {
            throw log.fault("\tInvalid name_offset:" + name);
        }
        require(type, blob.isIdentifier(name), BAD_NAME);
        if (log.isOn()) {
            long low = type.item(i, 1);
            long high = type.kind() == BtfKind.ENUM64 ? type.item(i, 2) : type.flag() ? (int) low >> 31 : 0;
            long value = (high << 32) | low;
            String shown = type.flag() ? Long.toString(value) : Long.toUnsignedString(value);
            log.text("\t" + blob.string(name) + " val=" + shown + "\n");
        }
    }

    private boolean isOptionalName(long name) {
        return name == 0 || blob.isIdentifier(name);
    }

    private boolean isSectionName(String name) {
        return profile.has(Behaviour.PRINTABLE_SECTION_NAMES)
                ? KernelNames.isPrintable(name)
                : KernelNames.isIdentifier(name);
    }

    private static boolean isRealId(long id) {
        return id != 0 && id <= Blob.MAX_TYPE_ID;
    }

    private void requirePlain(RawType type) {
        requireNoItems(type);
        boolean tag = type.kind() == BtfKind.TYPE_TAG || type.kind() == BtfKind.DECL_TAG;
        if (!tag || !profile.has(Behaviour.ATTRIBUTE_TAGS)) {
            requireNoFlag(type);
        }
    }

    private void requireNoItems(RawType type) {
        require(type, type.count() == 0, "vlen != 0");
    }

    private void requireNoFlag(RawType type) {
        require(type, !type.flag(), "Invalid btf_info kind_flag");
    }

    private void require(RawType type, boolean holds, String complaint) {
        if (!holds) {
            throw log.fault(type, complaint);
        }
    }
}
