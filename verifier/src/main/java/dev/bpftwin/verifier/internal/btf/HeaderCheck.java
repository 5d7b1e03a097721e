package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Checks that a blob's header describes it: types, then strings, and nothing else. Predicts {@code btf_parse_hdr} and
 * {@code btf_parse_str_sec}.
 */
final class HeaderCheck {
    private static final int HEADER_BYTES = 24;
    private static final int LENGTH_FIELD_END = 8;
    private static final int MAGIC = 0xeb9f;

    private HeaderCheck() {}

    static Blob check(byte[] bytes, BtfLog log) {
        ByteBuffer header = readHeader(bytes, log);
        int magic = Short.toUnsignedInt(header.getShort(0));
        int version = Byte.toUnsignedInt(header.get(2));
        int flags = Byte.toUnsignedInt(header.get(3));
        long length = unsigned(header, 4);
        Section types = new Section(unsigned(header, 8), unsigned(header, 12));
        Section strings = new Section(unsigned(header, 16), unsigned(header, 20));
        log.text("magic: 0x" + Integer.toHexString(magic) + "\nversion: " + version + "\nflags: 0x"
                + Integer.toHexString(flags) + "\nhdr_len: " + length + "\ntype_off: " + types.offset
                + "\ntype_len: " + types.length + "\nstr_off: " + strings.offset + "\nstr_len: " + strings.length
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
        checkTiling(strings.precedes(types) ? List.of(strings, types) : List.of(types, strings), body, log);
        if (strings.offset + strings.length != body) {
            throw log.fault(BtfFault.STRING_SECTION_IS_NOT_AT_THE_END);
        }
        int stringsStart = (int) (length + strings.offset);
        if (strings.length == 0 || bytes[stringsStart] != 0 || bytes[bytes.length - 1] != 0) {
            throw log.fault(BtfFault.INVALID_STRING_SECTION);
        }
        if (types.offset % Integer.BYTES != 0) {
            throw log.fault(BtfFault.UNALIGNED_TYPE_OFF);
        }
        if (types.length == 0) {
            throw log.fault(BtfFault.NO_TYPE_FOUND);
        }
        return new Blob(bytes, (int) length, stringsStart);
    }

    /** A short header reads as if padded with zeros, and a long one must be. */
    private static ByteBuffer readHeader(byte[] bytes, BtfLog log) {
        if (bytes.length < LENGTH_FIELD_END) {
            throw log.fault(BtfFault.NO_HEADER_LENGTH);
        }
        long length = unsigned(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 4);
        if (length > bytes.length) {
            throw log.fault(BtfFault.NO_HEADER);
        }
        for (int at = HEADER_BYTES; at < length; at++) {
            if (bytes[at] != 0) {
                throw log.fault(BtfFault.UNSUPPORTED_BTF_HEADER);
            }
        }
        byte[] declared = Arrays.copyOf(bytes, (int) Math.min(length, HEADER_BYTES));
        return ByteBuffer.wrap(Arrays.copyOf(declared, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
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

    private record Section(long offset, long length) {
        /** The kernel orders sections by differences that wrap at 32 bits. */
        boolean precedes(Section other) {
            return (int) (offset != other.offset ? other.offset - offset : other.length - length) > 0;
        }
    }
}
