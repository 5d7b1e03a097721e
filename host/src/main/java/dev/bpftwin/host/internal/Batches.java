package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Block;
import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** Commands on many elements of a map; one element at a time where the map's type has no batches. */
public final class Batches {
    private static final int BATCH_BYTES = 64 << 10;
    private static final int MIN_BATCH = 16;

    private final Linux linux;
    private final Lifetime lifetime;
    private final int descriptor;
    private final MapShape shape;
    private final Elements elements;

    public Batches(Linux linux, Lifetime lifetime, int descriptor, MapShape shape, Elements elements) {
        this.linux = linux;
        this.lifetime = lifetime;
        this.descriptor = descriptor;
        this.shape = shape;
        this.elements = elements;
    }

    /** Hands over each key and value, and if asked deletes it first. */
    public void visit(boolean deleting, BiConsumer<byte[], byte[]> visitor) {
        shape.requireAccessible();
        if (deleting && (shape.type() == MapType.QUEUE || shape.type() == MapType.STACK)) {
            popAll(visitor);
            return;
        }
        int keyBytes = shape.keyBytes();
        int valueBytes = shape.valueBytes();
        int capacity = Math.max(1, BATCH_BYTES / Math.max(MIN_BATCH, keyBytes + valueBytes));
        byte[] position = new byte[0];
        while (true) {
            Call call = call(deleting ? Command.MAP_LOOKUP_AND_DELETE_BATCH : Command.MAP_LOOKUP_BATCH, capacity);
            call.input(Field.BATCH_IN, position);
            Block next = call.exchange(Field.BATCH_OUT, new byte[Math.max(keyBytes, Long.BYTES)]);
            Block keys = call.exchange(Field.BATCH_KEYS, new byte[Math.multiplyExact(capacity, keyBytes)]);
            Block values = call.exchange(Field.BATCH_VALUES, new byte[Math.multiplyExact(capacity, valueBytes)]);
            int result = perform(call);
            if (result == -Errno.ENOTSUPP) {
                visitSingly(deleting, visitor);
                return;
            }
            if (result == -Errno.ENOSPC) {
                // A hash map's bucket comes whole or not at all.
                capacity = Math.multiplyExact(capacity, 2);
                continue;
            }
            if (result != -Errno.ENOENT) {
                Errors.require(result, "cannot read " + lifetime);
            }
            for (int i = 0; i < call.attr().get(Field.BATCH_COUNT); i++) {
                visitor.accept(slice(keys.bytes(), i, keyBytes), slice(values.bytes(), i, valueBytes));
            }
            if (result == -Errno.ENOENT) {
                return;
            }
            position = next.bytes();
        }
    }

    /** Stops after one map's worth, so that a program that keeps pushing cannot hold the caller for ever. */
    private void popAll(BiConsumer<byte[], byte[]> visitor) {
        byte[] noKey = {};
        for (long left = Integer.toUnsignedLong(shape.info().maxEntries()); left > 0; left--) {
            byte[] value = new byte[shape.valueBytes()];
            if (!elements.lookupAndDelete(noKey, value)) {
                return;
            }
            visitor.accept(noKey, value);
        }
    }

    private void visitSingly(boolean deleting, BiConsumer<byte[], byte[]> visitor) {
        // The keys first, since the kernel starts over when it is asked for the key after a deleted one.
        List<byte[]> keys = new ArrayList<>();
        long limit = Integer.toUnsignedLong(shape.info().maxEntries());
        byte[] key = null;
        while (limit == 0 || keys.size() < limit) {
            byte[] next = new byte[shape.keyBytes()];
            if (!elements.nextKey(key, next)) {
                break;
            }
            keys.add(next);
            key = next;
        }
        for (byte[] each : keys) {
            byte[] value = new byte[shape.valueBytes()];
            if (elements.lookup(each, value) && (!deleting || elements.delete(each))) {
                visitor.accept(each, value);
            }
        }
    }

    public void update(byte[] keys, byte[] values) {
        int count = count(keys);
        if (values.length != (long) count * shape.valueBytes()) {
            throw new IllegalArgumentException(count + " values of " + lifetime + " have "
                    + (long) count * shape.valueBytes() + " bytes, not " + values.length);
        }
        Call call = call(Command.MAP_UPDATE_BATCH, count);
        call.input(Field.BATCH_KEYS, keys);
        call.input(Field.BATCH_VALUES, values);
        int result = perform(call);
        if (result != -Errno.ENOTSUPP) {
            Errors.require(result, "cannot update " + lifetime);
            return;
        }
        for (int i = 0; i < count; i++) {
            elements.update(slice(keys, i, shape.keyBytes()), slice(values, i, shape.valueBytes()), 0, 0);
        }
    }

    /** Returns how many of the keys were there. */
    public int delete(byte[] keys) {
        int count = count(keys);
        Call call = call(Command.MAP_DELETE_BATCH, count);
        call.input(Field.BATCH_KEYS, keys);
        int result = perform(call);
        if (result != -Errno.ENOTSUPP && result != -Errno.ENOENT) {
            Errors.require(result, "cannot delete from " + lifetime);
        }
        // The kernel stops at the first key that is absent.
        int deleted = result == -Errno.ENOTSUPP ? 0 : call.attr().get(Field.BATCH_COUNT);
        for (int i = deleted; i < count; i++) {
            deleted += elements.delete(slice(keys, i, shape.keyBytes())) ? 1 : 0;
        }
        return deleted;
    }

    private int count(byte[] keys) {
        shape.requireAccessible();
        if (shape.keyBytes() == 0 || keys.length % shape.keyBytes() != 0) {
            throw new IllegalArgumentException(
                    keys.length + " bytes are not a run of keys of " + lifetime + ", which have " + shape.keyBytes());
        }
        return keys.length / shape.keyBytes();
    }

    private Call call(Command command, int count) {
        Call call = new Call(command);
        call.attr().set(Field.BATCH_MAP_FD, descriptor).set(Field.BATCH_COUNT, count);
        return call;
    }

    private int perform(Call call) {
        return lifetime.get(() -> linux.kernel().perform(call));
    }

    private static byte[] slice(byte[] run, int index, int size) {
        return Arrays.copyOfRange(run, index * size, (index + 1) * size);
    }
}
