package dev.bpftwin.verifier.internal.state;

import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Eight bytes of stack. Each byte has a kind, which is the letter that the log shows; byte 0 is at the highest address.
 * It stands for the kernel's {@code struct bpf_stack_state}.
 *
 * @param content meaningful where bytes are spilled, or belong to a dynptr, an iterator or saved flags
 */
public record Slot(long kinds, Content content) {
    public static final int BYTES = 8;

    public static final char INVALID = '?';

    /** Found dead before the walk. Unlike a byte that was never written, no one may read it. */
    public static final char POISON = 'p';

    public static final char SPILL = 'r';
    public static final char MISC = 'm';
    public static final char ZERO = '0';
    public static final char DYNPTR = 'd';
    public static final char ITERATOR = 'i';
    public static final char IRQ_FLAG = 'f';

    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;

    public static final Slot EMPTY = filled(INVALID, NotInit.NOT_INIT);

    public static Slot filled(char kind, Content content) {
        return new Slot(kind * EACH_BYTE, content);
    }

    /** The slot that holds the byte at a negative offset from the frame pointer. */
    public static int indexOf(int offset) {
        return (-offset - 1) / BYTES;
    }

    /** Which byte of its slot the one at an offset is. */
    public static int byteOf(int offset) {
        return (-offset - 1) % BYTES;
    }

    /** The offset of a slot's lowest byte. */
    public static int offsetOf(int index) {
        return -(index + 1) * BYTES;
    }

    public char kind(int which) {
        return (char) ((kinds >>> (which * Byte.SIZE)) & 0xff);
    }

    /** The kind of the byte at the lowest address, which says what the slot is. */
    public char kind() {
        return kind(BYTES - 1);
    }

    public boolean isAll(char kind) {
        return kinds == kind * EACH_BYTE;
    }

    public static boolean isUnwritten(char kind) {
        return kind == INVALID || kind == POISON;
    }

    public boolean isUnwritten() {
        return isUnwritten(kind()) && (isAll(kind()) || count(INVALID) + count(POISON) == BYTES);
    }

    /** Tells whether each byte has the kind of another slot's, or both are unwritten. */
    public boolean hasKindsOf(Slot other) {
        for (int which = 0; which < BYTES && kinds != other.kinds; which++) {
            if (kind(which) != other.kind(which) && !(isUnwritten(kind(which)) && isUnwritten(other.kind(which)))) {
                return false;
            }
        }
        return true;
    }

    public int count(char kind) {
        int count = 0;
        for (int which = 0; which < BYTES; which++) {
            count += kind(which) == kind ? 1 : 0;
        }
        return count;
    }

    /** How many bytes of a kind there are in a row, from one byte upwards in memory. */
    public int run(int from, char kind) {
        int which = from;
        while (which >= 0 && kind(which) == kind) {
            which--;
        }
        return from - which;
    }

    /** Returns the register that is spilled here, if one is. */
    public @Nullable Value spilled() {
        return kind() == SPILL && content instanceof Value value ? value : null;
    }

    public @Nullable Scalar spilledScalar() {
        return kind() == SPILL && content instanceof Scalar scalar ? scalar : null;
    }

    public boolean holdsPlainBytes() {
        return isUnwritten(kind()) || kind() == MISC || kind() == ZERO;
    }

    public Slot with(Content other) {
        return new Slot(kinds, other);
    }

    /** Sets the kind of {@code count} bytes, from one byte upwards in memory. */
    public Slot withKind(int from, int count, char kind) {
        long mask = (count == BYTES ? -1L : (1L << (count * Byte.SIZE)) - 1) << ((from - count + 1) * Byte.SIZE);
        return new Slot((kinds & ~mask) | ((kind * EACH_BYTE) & mask), content);
    }

    /** Turns all written bytes into plain data, but for the zeros if {@code keepZeros}. */
    public Slot asMisc(boolean keepZeros) {
        long misc = 0;
        for (int which = 0; which < BYTES; which++) {
            char kind = kind(which);
            misc |= (long) (isUnwritten(kind) || (keepZeros && kind == ZERO) ? kind : MISC) << (which * Byte.SIZE);
        }
        return new Slot(misc, content);
    }

    public String letters() {
        char[] letters = new char[BYTES];
        for (int which = 0; which < BYTES; which++) {
            letters[which] = kind(which);
        }
        return new String(letters);
    }
}
