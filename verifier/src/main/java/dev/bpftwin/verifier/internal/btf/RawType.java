package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;

/**
 * One type as it lies in a blob, with the fields that a decoded type drops because they must be zero. It stands for the
 * kernel's {@code struct btf_type}.
 *
 * @param rest where the words after the fixed part start
 * @param count the number of items, or a function's linkage
 * @param value the size or the referenced id, as the kind has it
 */
record RawType(Blob blob, int id, int rest, BtfKind kind, long name, int count, boolean flag, long value) {
    /** Returns a word of those that follow the fixed part. */
    long word(int index) {
        return blob.word(rest + (Integer.BYTES * index));
    }

    /** Returns a word of a member, enumerator, parameter or section entry. */
    long item(int item, int index) {
        return blob.word(rest + kind.trailingBytes(item) + (Integer.BYTES * index));
    }

    long memberBitOffset(int member) {
        return flag ? item(member, 2) & 0xffffff : item(member, 2);
    }

    long memberBitfieldSize(int member) {
        return flag ? item(member, 2) >>> 24 : 0;
    }

    int intBits() {
        return (int) word(0) & 0xff;
    }

    int intOffset() {
        return (int) (word(0) >>> 16) & 0xff;
    }

    int intEncoding() {
        return (int) (word(0) >>> 24) & 0xf;
    }

    /** Tells whether an integer fills 1, 2, 4, 8 or 16 whole bytes. */
    boolean isRegularInt() {
        return kind == BtfKind.INT && intOffset() == 0 && intBits() >= Byte.SIZE && Integer.bitCount(intBits()) == 1;
    }

    boolean isModifier() {
        return switch (kind) {
            case TYPEDEF, VOLATILE, CONST, RESTRICT, TYPE_TAG -> true;
            default -> false;
        };
    }

    boolean isComposite() {
        return kind == BtfKind.STRUCT || kind == BtfKind.UNION;
    }

    /** Tells whether this is a declaration, which no type may be made of. */
    boolean isDeclaration() {
        return kind == BtfKind.VAR || kind == BtfKind.DATASEC || kind == BtfKind.DECL_TAG;
    }

    boolean isSizeless() {
        return switch (kind) {
            case VOID, FWD, FUNC, FUNC_PROTO, DECL_TAG -> true;
            default -> false;
        };
    }

    static long wholeBytes(long bits) {
        return (bits + Byte.SIZE - 1) / Byte.SIZE;
    }
}
