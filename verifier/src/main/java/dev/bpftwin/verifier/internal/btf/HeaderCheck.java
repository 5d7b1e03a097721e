package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Checks that a blob's header describes it: types, strings, perhaps a layout, and nothing else. Predicts {@code btf_parse_hdr} and
 * {@code btf_parse_str_sec}.
 */
final class HeaderCheck {
    private static final int HEADER_BYTES = 24;
    private static final int HEADER_WITH_LAYOUT_BYTES = 32;
    private static final int LAYOUT_ENTRY_BYTES = 4;
    private static final int LENGTH_FIELD_END = 8;
    private static final int MAGIC = 0xeb9f;

    private HeaderCheck() {}

    static Blob check(Profile profile, byte[] bytes, BtfLog log) {
        ByteBuffer header = readHeader(profile, bytes, log);
        int magic = Short.toUnsignedInt(header.getShort(0));
        int version = Byte.toUnsignedInt(header.get(2));
        int flags = Byte.toUnsignedInt(header.get(3));
        long length = unsigned(header, 4);
        Section types = new Section(unsigned(header, 8), unsigned(header, 12));
        Section strings = new Section(unsigned(header, 16), unsigned(header, 20));
        boolean extended = length >= HEADER_WITH_LAYOUT_BYTES && profile.has(Behaviour.BTF_LAYOUT_SECTION);
        Section layout = extended ? new Section(unsigned(header, 24), unsigned(header, 28)) : new Section(0, 0);
        log.text("magic: 0x" + Integer.toHexString(magic) + "\nversion: " + version + "\nflags: 0x"
                + Integer.toHexString(flags) + "\nhdr_len: " + length + "\ntype_off: " + types.offset
                + "\ntype_len: " + types.length + "\nstr_off: " + strings.offset + "\nstr_len: " + strings.length
                + (extended ? "\nlayout_off: " + layout.offset + "\nlayout_len: " + layout.length : "")
                + "\nbtf_total_size: " + bytes.length + "\n");
        if (magic != MAGIC) {
            throw log.fault(BtfFault.INVALID_MAGIC);
        }
        if (version != 1 || flags != 0) {
            throw log.fault(version != 1 ? BtfFault.UNSUPPORTED_VERSION : BtfFault.UNSUPPORTED_FLAGS);
        }
        long body = bytes.length - length;
        if (body == 0) {
            throw log.fault(BtfFault.NO_DATA);
        }
        List<Section> sections = new ArrayList<>(List.of(types, strings));
        if (layout.length != 0) {
            sections.add(layout);
        }
        sections.sort(null);
        checkTiling(sections, body, log);
        if (strings.offset + strings.length != body && !extended) {
            throw log.fault(BtfFault.STRING_SECTION_IS_NOT_AT_THE_END);
        }
        int stringsStart = (int) (length + strings.offset);
        int stringsEnd = stringsStart + (int) strings.length;
        if (strings.length == 0 || bytes[stringsStart] != 0 || bytes[stringsEnd - 1] != 0) {
            throw log.fault(BtfFault.INVALID_STRING_SECTION);
        }
        if (layout.length != 0) {
            checkLayout(layout, log);
        }
        if (types.offset % Integer.BYTES != 0) {
            throw log.fault(BtfFault.UNALIGNED_TYPE_OFF);
        }
        if (types.length == 0) {
            throw log.fault(BtfFault.NO_TYPE_FOUND);
        }
        int typesStart = (int) (length + types.offset);
        return new Blob(bytes, typesStart, typesStart + (int) types.length, stringsStart, stringsEnd);
    }

    private static void checkLayout(Section layout, BtfLog log) {
        if (layout.offset % Integer.BYTES != 0) {
            throw log.fault(BtfFault.UNALIGNED_LAYOUT_OFF);
        }
        if (layout.length < LAYOUT_ENTRY_BYTES) {
            throw log.fault(BtfFault.LAYOUT_TOO_SMALL);
        }
        if (layout.length % LAYOUT_ENTRY_BYTES != 0) {
            throw log.fault(BtfFault.LAYOUT_ENTRY_CUT_OFF);
        }
    }

    /** A short header reads as if padded with zeros, and a long one must be. */
    private static ByteBuffer readHeader(Profile profile, byte[] bytes, BtfLog log) {
        if (bytes.length < LENGTH_FIELD_END) {
            throw log.fault(BtfFault.NO_HEADER_LENGTH);
        }
        long length = unsigned(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 4);
        if (length > bytes.length) {
            throw log.fault(BtfFault.NO_HEADER);
        }
        int known = length > HEADER_BYTES && profile.has(Behaviour.BTF_LAYOUT_SECTION)
                ? HEADER_WITH_LAYOUT_BYTES
                : HEADER_BYTES;
        for (int at = known; at < length; at++) {
            if (bytes[at] != 0) {
                throw log.fault(BtfFault.UNSUPPORTED_BTF_HEADER);
            }
        }
        byte[] declared = Arrays.copyOf(bytes, (int) Math.min(length, known));
        return ByteBuffer.wrap(Arrays.copyOf(declared, known)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void checkTiling(List<Section> sections, long body, BtfLog log) {
        long covered = 0;
        for (Section section : sections) {
            if (section.offset > body) {
                throw log.fault(BtfFault.INVALID_SECTION_OFFSET);
            }
            if (section.offset != covered) {
                throw log.fault(
                        section.offset > covered ? BtfFault.UNSUPPORTED_SECTION_FOUND : BtfFault.SECTION_OVERLAP_FOUND);
            }
            covered += section.length;
            if (covered > body) {
                throw log.fault(BtfFault.TOTAL_SECTION_LENGTH_TOO_LONG);
            }
        }
        if (covered != body) {
            throw log.fault(BtfFault.UNSUPPORTED_SECTION_FOUND);
        }
    }

    private static long unsigned(ByteBuffer data, int position) {
        return Integer.toUnsignedLong(data.getInt(position));
    }

    private record Section(long offset, long length) implements Comparable<Section> {
        /** The kernel orders sections by differences that wrap at 32 bits. */
        @Override
        public int compareTo(Section other) {
            return (int) (offset != other.offset ? offset - other.offset : length - other.length);
        }
    }
}
