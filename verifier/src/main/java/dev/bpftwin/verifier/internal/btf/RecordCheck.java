package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The first pass: checks each type by itself, and lists it in the log. Predicts {@code btf_check_all_metas}. */
final class RecordCheck {
    private static final long INFO_BITS = 0x9f00ffffL;
    private static final long FIFTH_KIND_BIT = 1L << 28;
    private static final long INT_BITS = 0x0fffffffL;
    private static final int WIDEST_INT = 128;
    private static final Set<Long> FLOAT_SIZES = Set.of(2L, 4L, 8L, 12L, 16L);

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
                throw log.fault(BtfFault.EXCEEDED_MAX_NUM_OF_TYPES);
            }
            types.add(type);
            at = type.rest() + type.kind().trailingBytes(type.count());
        }
        return types;
    }

    private RawType frame(int id, int at) {
        int left = blob.typesEnd() - at;
        if (left < Blob.RECORD_BYTES) {
            throw log.fault(BtfFault.RECORD_CUT_OFF, id, left, Blob.RECORD_BYTES);
        }
        long info = blob.word(at + 4);
        if (((info & ~INFO_BITS) != 0 && !profile.has(Behaviour.WIDE_BTF_INFO))
                || ((info & FIFTH_KIND_BIT) != 0 && !profile.has(Behaviour.MORE_BTF_KINDS))) {
            throw log.fault(BtfFault.INVALID_INFO, id, info);
        }
        if (!Blob.isKind(Blob.kindNumber(info)) || !knowsKind(blob.type(id, at).kind())) {
            throw log.fault(BtfFault.INVALID_KIND, id, Blob.kindNumber(info));
        }
        RawType type = blob.type(id, at);
        if (!blob.hasName(type.name())) {
            throw log.fault(BtfFault.INVALID_NAME_OFFSET, id, type.name());
        }
        int needed = type.kind().trailingBytes(type.count());
        if (left - Blob.RECORD_BYTES < needed) {
            throw log.briefFault(type, BtfFault.ITEMS_CUT_OFF, left - Blob.RECORD_BYTES, needed);
        }
        return type;
    }

    private void check(RawType type) {
        switch (type.kind()) {
            case INT -> checkInt(type);
            case FLOAT -> {
                requirePlain(type);
                require(type, FLOAT_SIZES.contains(type.value()), BtfFault.INVALID_TYPE_SIZE);
            }
            case ARRAY -> {
                require(type, type.name() == 0, BtfFault.INVALID_NAME);
                requirePlain(type);
                require(type, type.value() == 0, BtfFault.ARRAY_HAS_SIZE);
                require(type, isRealId(type.word(0)), BtfFault.INVALID_ELEM);
                require(type, isRealId(type.word(1)), BtfFault.INVALID_INDEX);
            }
            case STRUCT, UNION -> require(type, isOptionalName(type.name()), BtfFault.INVALID_NAME);
            case ENUM, ENUM64 -> {
                if (!profile.has(Behaviour.SIGNED_ENUMS)) {
                    requireNoFlag(type);
                }
                require(type, type.value() <= Long.BYTES && Long.bitCount(type.value()) == 1, BtfFault.UNEXPECTED_SIZE);
                require(type, isOptionalName(type.name()), BtfFault.INVALID_NAME);
            }
            case FWD -> {
                requireNoItems(type);
                require(type, type.value() == 0, BtfFault.FORWARD_HAS_TYPE);
                require(type, blob.isIdentifier(type.name(), profile), BtfFault.INVALID_NAME);
            }
            case FUNC -> {
                require(type, blob.isIdentifier(type.name(), profile), BtfFault.INVALID_NAME);
                require(type, type.count() <= BtfType.Func.GLOBAL, BtfFault.INVALID_FUNC_LINKAGE);
                requireNoFlag(type);
            }
            case FUNC_PROTO -> {
                require(type, type.name() == 0, BtfFault.INVALID_NAME);
                requireNoFlag(type);
            }
            case VAR -> {
                requirePlain(type);
                require(type, blob.isVariableName(type.name()), BtfFault.INVALID_NAME);
                require(type, isRealId(type.value()), BtfFault.INVALID_TYPE_ID);
                require(type, type.word(0) <= BtfType.Func.GLOBAL, BtfFault.LINKAGE_NOT_SUPPORTED);
            }
            case DATASEC -> {
                require(
                        type,
                        type.count() != 0 || profile.has(Behaviour.SECTIONS_WITHOUT_VARIABLES),
                        BtfFault.NO_ITEMS);
                require(type, type.value() != 0, BtfFault.EMPTY_SECTION);
                requireNoFlag(type);
                require(type, isSectionName(blob.string(type.name())), BtfFault.INVALID_NAME);
            }
            case DECL_TAG -> {
                require(type, !blob.string(type.name()).isEmpty(), BtfFault.INVALID_VALUE);
                requirePlain(type);
                require(type, (int) type.word(0) >= -1, BtfFault.INVALID_COMPONENT_IDX);
            }
            case VOID, PTR, TYPEDEF, VOLATILE, CONST, RESTRICT, TYPE_TAG -> checkReference(type);
        }
    }

    private void checkInt(RawType type) {
        requirePlain(type);
        if ((type.word(0) & ~INT_BITS) != 0) {
            throw log.briefFault(type, BtfFault.INVALID_INT_DATA, type.word(0));
        }
        int bits = type.intOffset() + type.intBits();
        require(type, bits <= WIDEST_INT, BtfFault.NR_BITS_EXCEEDS_128);
        require(type, RawType.wholeBytes(bits) <= type.value(), BtfFault.NR_BITS_EXCEEDS_TYPE_SIZE);
        if (Integer.bitCount(type.intEncoding()) > 1 || type.intEncoding() > BtfType.Int.BOOL) {
            throw log.fault(type, BtfFault.UNSUPPORTED_ENCODING);
        }
    }

    private void checkReference(RawType type) {
        requirePlain(type);
        require(type, type.value() <= Blob.MAX_TYPE_ID, BtfFault.INVALID_TYPE_ID);
        boolean wellNamed = switch (type.kind()) {
            case TYPEDEF -> blob.isIdentifier(type.name(), profile);
            case TYPE_TAG -> !blob.string(type.name()).isEmpty();
            default -> type.name() == 0;
        };
        require(type, wellNamed, BtfFault.INVALID_NAME);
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
            require(type, used <= type.value(), BtfFault.INVALID_BTF_INFO_SIZE);
        }
    }

    private void checkMember(RawType struct, int i) {
        long name = struct.item(i, 0);
        long offset = struct.memberBitOffset(i);
        if (!blob.hasName(name)) {
            throw log.lineFault(BtfLog.member(struct, i, struct.item(i, 1)), BtfFault.INVALID_MEMBER_NAME_OFFSET, name);
        }
        BtfFault complaint = null;
        if (!isOptionalName(name)) {
            complaint = BtfFault.INVALID_NAME;
        } else if (!isRealId(struct.item(i, 1))) {
            complaint = BtfFault.INVALID_TYPE_ID;
        } else if (struct.kind() == BtfKind.UNION ? offset != 0 : i > 0 && offset < struct.memberBitOffset(i - 1)) {
            complaint = BtfFault.INVALID_MEMBER_BITS_OFFSET;
        } else if (RawType.wholeBytes(offset) > struct.value()) {
            complaint = BtfFault.MEMBER_STARTS_BEYOND_STRUCT;
        }
        if (log.isOn() || complaint != null) {
            report(BtfLog.member(struct, i, struct.item(i, 1)), complaint);
        }
    }

    private void checkEntry(RawType section, int i) {
        long offset = section.item(i, 1);
        long size = section.item(i, 2);
        BtfFault complaint = null;
        if (!isRealId(section.item(i, 0))) {
            complaint = BtfFault.INVALID_TYPE_ID;
        } else if (offset >= section.value() || (i > 0 && offset < entryEnd(section, i - 1))) {
            complaint = BtfFault.INVALID_OFFSET;
        } else if (size == 0 || size > section.value()) {
            complaint = BtfFault.INVALID_SIZE;
        } else if (entryEnd(section, i) > section.value()) {
            complaint = BtfFault.INVALID_ENTRY_END;
        }
        if (log.isOn() || complaint != null) {
            report(BtfLog.entry(section, i), complaint);
        }
    }

    private static long entryEnd(RawType section, int i) {
        return (section.item(i, 1) + section.item(i, 2)) & 0xffffffffL;
    }

    private void report(String line, @Nullable BtfFault complaint) {
        if (complaint != null) {
            throw log.lineFault(line, complaint);
        }
        log.text(line + "\n");
    }

    private void checkEnumerator(RawType type, int i) {
        long name = type.item(i, 0);
        if (!blob.hasName(name)) {
            throw log.fault(BtfFault.INVALID_ENUMERATOR_NAME_OFFSET, name);
        }
        require(type, blob.isIdentifier(name, profile), BtfFault.INVALID_NAME);
        if (log.isOn()) {
            long low = type.item(i, 1);
            boolean signed = type.flag() || !profile.has(Behaviour.SIGNED_ENUMS);
            long high = type.kind() == BtfKind.ENUM64 ? type.item(i, 2) : signed ? (int) low >> 31 : 0;
            long value = (high << 32) | low;
            String shown = signed ? Long.toString(value) : Long.toUnsignedString(value);
            log.text("\t" + blob.string(name) + " val=" + shown + "\n");
        }
    }

    private boolean knowsKind(BtfKind kind) {
        return switch (kind) {
            case DECL_TAG, TYPE_TAG -> profile.has(Behaviour.BTF_TAGS);
            case ENUM64 -> profile.has(Behaviour.SIGNED_ENUMS);
            default -> true;
        };
    }

    private boolean isOptionalName(long name) {
        return name == 0 || blob.isIdentifier(name, profile);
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
        require(type, type.count() == 0, BtfFault.UNEXPECTED_ITEMS);
    }

    private void requireNoFlag(RawType type) {
        require(type, !type.flag(), BtfFault.INVALID_BTF_INFO_KIND_FLAG);
    }

    private void require(RawType type, boolean holds, BtfFault complaint) {
        if (!holds) {
            throw log.fault(type, complaint);
        }
    }
}
