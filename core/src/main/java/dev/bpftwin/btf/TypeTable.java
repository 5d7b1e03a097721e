package dev.bpftwin.btf;

import dev.bpftwin.kernel.BadInputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where each of a blob's types starts, and what it decodes to, by its index. Both are kept in pages: the count is not
 * known ahead, and most of a kernel's types are never decoded.
 */
final class TypeTable {
    private static final int PAGE_BITS = 10;
    private static final int PAGE = 1 << PAGE_BITS;
    private static final BtfKind[] KINDS = BtfKind.values();

    /** A bit for each kind that is only a header. */
    private static final int BARE_KINDS = Arrays.stream(KINDS)
            .filter(kind -> kind.trailingBytes(1) == 0)
            .mapToInt(kind -> 1 << kind.number())
            .sum();

    private final int[][] positions;
    // Races are harmless: the types are immutable, and decoding one twice gives equal results.
    private final @Nullable BtfType[] @Nullable [] decoded;
    final int count;

    /** Checks the framing of the types from {@code start} to {@code end}, of which the first has {@code firstId}. */
    TypeTable(ByteBuffer data, int start, int end, int firstId) {
        positions = new int[(end - start) / TypeDecoder.HEADER_BYTES / PAGE + 1][];
        decoded = new BtfType[positions.length][];
        int found = 0;
        for (int at = start; at < end; ) {
            int[] page = new int[Math.min(PAGE, (end - at) / TypeDecoder.HEADER_BYTES + 1)];
            positions[found >> PAGE_BITS] = page;
            for (int i = 0; i < page.length && at < end; i++) {
                page[i] = at;
                at = skip(data, at, end, firstId + found++);
            }
        }
        count = found;
    }

    private static int skip(ByteBuffer data, int at, int end, int id) {
        if (end - at < TypeDecoder.HEADER_BYTES) {
            throw cutShort(id);
        }
        int info = data.getInt(at + 4);
        int kind = TypeDecoder.kindNumber(info);
        if (kind == 0 || kind >= KINDS.length) {
            throw new BadInputException("BTF type " + id + " has the unknown kind " + kind);
        }
        // Most types are bare, and the branch lets the CPU go on to the next before it has read this one.
        if (((BARE_KINDS >> kind) & 1) != 0) {
            return at + TypeDecoder.HEADER_BYTES;
        }
        int length = TypeDecoder.HEADER_BYTES + KINDS[kind].trailingBytes(TypeDecoder.itemCount(info));
        if (length > end - at) {
            throw cutShort(id);
        }
        return at + length;
    }

    private static BadInputException cutShort(int id) {
        return new BadInputException("BTF type " + id + " is cut short");
    }

    static BtfKind kindAt(ByteBuffer data, int position) {
        return KINDS[TypeDecoder.kindNumber(data.getInt(position + 4))];
    }

    int position(int index) {
        return positions[index >> PAGE_BITS][index & (PAGE - 1)];
    }

    @Nullable
    BtfType recall(int index) {
        @Nullable BtfType[] page = decoded[index >> PAGE_BITS];
        return page == null ? null : page[index & (PAGE - 1)];
    }

    void remember(int index, BtfType type) {
        @Nullable BtfType[] page = decoded[index >> PAGE_BITS];
        if (page == null) {
            page = new BtfType[positions[index >> PAGE_BITS].length];
            decoded[index >> PAGE_BITS] = page;
        }
        page[index & (PAGE - 1)] = type;
    }
}
