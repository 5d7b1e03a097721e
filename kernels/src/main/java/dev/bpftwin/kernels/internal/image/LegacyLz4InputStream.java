package dev.bpftwin.kernels.internal.image;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The format of {@code lz4 -l}, which the kernel uses: blocks, each behind its length. Commons Compress does not read
 * this framing, and its block decoder takes several seconds over a kernel.
 */
final class LegacyLz4InputStream extends BulkInputStream {
    private static final int MAGIC = 0x184c2102;
    private static final int MAX_BLOCK_BYTES = 9 << 20;

    private static final int MIN_MATCH = 4;
    private static final int LENGTH_GOES_ON = 15;

    private final byte[] unpacked = new byte[8 << 20];
    private InputStream block = InputStream.nullInputStream();

    LegacyLz4InputStream(InputStream in) {
        super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = block.read(into, offset, length);
        while (count < 0 && nextBlock()) {
            count = block.read(into, offset, length);
        }
        return count;
    }

    private boolean nextBlock() throws IOException {
        int length = MAGIC;
        while (length == MAGIC) {
            byte[] header = in.readNBytes(Integer.BYTES);
            if (header.length < Integer.BYTES) {
                return false;
            }
            length = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt();
        }
        if (length <= 0 || length > MAX_BLOCK_BYTES) {
            throw new IOException("an LZ4 block claims " + Integer.toUnsignedString(length) + " bytes");
        }
        byte[] packed = in.readNBytes(length);
        if (packed.length < length) {
            throw new EOFException();
        }
        try {
            block = new ByteArrayInputStream(
                    unpacked, 0, decode(ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN)));
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new IOException("an LZ4 block is damaged", e);
        }
        return true;
    }

    /** A block is a series of literals, each but the last followed by a repeat of earlier output. */
    private int decode(ByteBuffer packed) {
        int end = 0;
        while (true) {
            int token = Byte.toUnsignedInt(packed.get());
            int literals = length(token >>> 4, packed);
            packed.get(unpacked, end, literals);
            end += literals;
            if (!packed.hasRemaining()) {
                return end;
            }
            int distance = packed.getChar();
            for (int left = MIN_MATCH + length(token & LENGTH_GOES_ON, packed); left > 0; left--) {
                unpacked[end] = unpacked[end - distance];
                end++;
            }
        }
    }

    private int length(int start, ByteBuffer packed) {
        int length = start;
        for (int more = start == LENGTH_GOES_ON ? 0xff : 0; more == 0xff && length <= unpacked.length; length += more) {
            more = Byte.toUnsignedInt(packed.get());
        }
        return length;
    }
}
