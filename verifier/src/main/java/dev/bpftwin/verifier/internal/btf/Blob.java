package dev.bpftwin.verifier.internal.btf;

import static dev.bpftwin.verifier.internal.profile.Behaviour.DOTS_IN_NAMES;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** BTF whose header is sound and whose types are not yet checked. All its numbers are unsigned. */
final class Blob {
    static final int RECORD_BYTES = 12;
    static final long MAX_TYPE_ID = 0xfffff;

    /** Past what one message of the log can hold, and any name's limit. */
    private static final int LONGEST_USEFUL_NAME = 1024;

    private static final BtfKind[] KINDS = BtfKind.values();

    private final byte[] bytes;
    private final ByteBuffer data;
    private final int typesStart;
    private final int typesEnd;
    private final int stringsStart;
    private final int stringsEnd;

    Blob(byte[] bytes, int typesStart, int typesEnd, int stringsStart, int stringsEnd) {
        this.bytes = bytes;
        this.data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        this.typesStart = typesStart;
        this.typesEnd = typesEnd;
        this.stringsStart = stringsStart;
        this.stringsEnd = stringsEnd;
    }

    int typesStart() {
        return typesStart;
    }

    int typesEnd() {
        return typesEnd;
    }

    long word(int position) {
        return Integer.toUnsignedLong(data.getInt(position));
    }

    boolean hasName(long offset) {
        return offset < stringsEnd - stringsStart;
    }

    /** Returns a string with one character for each byte. */
    String string(long offset) {
        int start = stringsStart + (int) offset;
        int length = 0;
        while (length < LONGEST_USEFUL_NAME && bytes[start + length] != 0) {
            length++;
        }
        return new String(bytes, start, length, StandardCharsets.ISO_8859_1);
    }

    boolean isIdentifier(long offset, Profile profile) {
        return isVariableName(offset) && (string(offset).indexOf('.') < 0 || profile.has(DOTS_IN_NAMES));
    }

    boolean isVariableName(long offset) {
        return hasName(offset) && KernelNames.isIdentifier(string(offset));
    }

    String display(long offset) {
        if (offset == 0) {
            return "(anon)";
        }
        return hasName(offset) ? string(offset) : "(invalid-name-offset)";
    }

    static boolean isKind(int number) {
        return number > 0 && number < KINDS.length;
    }

    static int kindNumber(long info) {
        return (int) (info >>> 24) & 0x7f;
    }

    /** Reads the fixed part of a type of a known kind. */
    RawType type(int id, int position) {
        long info = word(position + 4);
        return new RawType(
                this,
                id,
                position + RECORD_BYTES,
                KINDS[kindNumber(info)],
                word(position),
                (int) info & 0xffffff,
                (int) info < 0,
                word(position + 8));
    }
}
