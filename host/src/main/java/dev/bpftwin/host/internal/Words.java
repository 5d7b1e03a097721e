package dev.bpftwin.host.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Ordered access to aligned words that the kernel shares, and numbers as bytes. */
public final class Words {
    private static final VarHandle INTS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private Words() {}

    public static int acquireInt(ByteBuffer memory, int at) {
        return (int) INTS.getAcquire(memory, at);
    }

    public static long acquireLong(ByteBuffer memory, int at) {
        return (long) LONGS.getAcquire(memory, at);
    }

    public static void releaseLong(ByteBuffer memory, int at, long value) {
        LONGS.setRelease(memory, at, value);
    }

    /** Rounds up to a multiple of 8. */
    public static int padded(int size) {
        return (size + Long.BYTES - 1) & -Long.BYTES;
    }

    /** Reads an unsigned number of 1, 2, 4 or 8 bytes in one access. */
    public static long get(ByteBuffer memory, int at, int size) {
        return switch (size) {
            case Byte.BYTES -> Byte.toUnsignedLong(memory.get(at));
            case Short.BYTES -> Short.toUnsignedLong(memory.getShort(at));
            case Integer.BYTES -> Integer.toUnsignedLong(memory.getInt(at));
            case Long.BYTES -> memory.getLong(at);
            default -> throw notANumber(size);
        };
    }

    /** Writes a number of 1, 2, 4 or 8 bytes in one access. It has to fit, as signed or as unsigned. */
    public static void put(ByteBuffer memory, int at, int size, long value) {
        int bits = size * Byte.SIZE;
        if (size > 0 && size < Long.BYTES && value >> bits != 0 && value >> (bits - 1) != -1) {
            throw new IllegalArgumentException(value + " does not fit in " + bits + " bits");
        }
        switch (size) {
            case Byte.BYTES -> memory.put(at, (byte) value);
            case Short.BYTES -> memory.putShort(at, (short) value);
            case Integer.BYTES -> memory.putInt(at, (int) value);
            case Long.BYTES -> memory.putLong(at, value);
            default -> throw notANumber(size);
        }
    }

    public static byte[] bytes(long value, int size) {
        byte[] bytes = new byte[size];
        put(wrap(bytes), 0, size, value);
        return bytes;
    }

    public static ByteBuffer wrap(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    private static IllegalArgumentException notANumber(int size) {
        return new IllegalArgumentException("a number has 1, 2, 4 or 8 bytes, and this has " + size);
    }
}
