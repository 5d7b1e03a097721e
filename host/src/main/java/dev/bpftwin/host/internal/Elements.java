package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Commands on single elements of a map, which allocate nothing.
 *
 * <p>A command runs in a lane: native memory with a {@code bpf_attr} that is already filled in. Taking a lane is the
 * only atomic operation. It also keeps the descriptor open, since the release takes every lane first and never gives
 * one back.
 */
public final class Elements {
    private static final int LANES = 32;
    private static final int SPARE_AT = 32;
    private static final int KEY_AT = 64;
    private static final long PAUSE_NANOS = 20_000;

    private final Linux linux;
    private final Lifetime lifetime;
    private final int descriptor;
    private final MapShape shape;
    private final int keyBytes;
    private final int valueBytes;
    private final int valueAt;
    /** A Bloom filter is asked about a value. */
    private final boolean looksUpValues;
    /** Written under the lock, and read without: a lane is safe to publish through a race. */
    private final @Nullable Lane[] lanes = new Lane[LANES];

    private static final class Lane {
        static final AtomicIntegerFieldUpdater<Lane> TAKEN = AtomicIntegerFieldUpdater.newUpdater(Lane.class, "taken");

        final Memory memory;
        final ByteBuffer bytes;
        final LongSupplier lookup;

        @SuppressWarnings("UnusedVariable")
        volatile int taken;

        Lane(Memory memory, LongSupplier lookup) {
            this.memory = memory;
            this.bytes = memory.bytes();
            this.lookup = lookup;
        }

        boolean take() {
            return TAKEN.compareAndSet(this, 0, 1);
        }

        void leave() {
            TAKEN.lazySet(this, 0);
        }
    }

    /** Serves a map until its lifetime ends. The descriptor's release has to be registered before. */
    public Elements(Linux linux, Lifetime lifetime, int descriptor, MapShape shape) {
        this.linux = linux;
        this.lifetime = lifetime;
        this.descriptor = descriptor;
        this.shape = shape;
        keyBytes = shape.keyBytes();
        valueBytes = shape.valueBytes();
        valueAt = KEY_AT + Words.padded(keyBytes);
        looksUpValues = shape.type() == MapType.BLOOM_FILTER;
        lifetime.onRelease(this::release);
    }

    public boolean lookup(byte[] key, byte[] value) {
        requireSizes(key, value);
        Lane lane = take();
        try {
            lane.bytes.put(KEY_AT, key);
            if (looksUpValues) {
                lane.bytes.put(valueAt, value);
            }
            return fetch(lane, lane.lookup.getAsLong(), value, "look up in");
        } finally {
            lane.leave();
        }
    }

    public boolean lookupAndDelete(byte[] key, byte[] value) {
        requireSizes(key, value);
        Lane lane = take();
        try {
            lane.bytes.put(KEY_AT, key);
            return fetch(
                    lane, perform(lane.memory, Command.MAP_LOOKUP_AND_DELETE_ELEM, Field.VALUE), value, "take from");
        } finally {
            lane.leave();
        }
    }

    /** Returns false if the kernel answers with the errno {@code expected}. */
    public boolean update(byte[] key, byte[] value, long flags, int expected) {
        requireSizes(key, value);
        Lane lane = take();
        try {
            lane.bytes.put(KEY_AT, key).put(valueAt, value).putLong(Field.ELEMENT_FLAGS.offset(), flags);
            return succeeded(perform(lane.memory, Command.MAP_UPDATE_ELEM, Field.ELEMENT_FLAGS), expected, "update");
        } finally {
            lane.leave();
        }
    }

    public boolean delete(byte[] key) {
        requireSize("key", key, keyBytes);
        Lane lane = take();
        try {
            lane.bytes.put(KEY_AT, key);
            return succeeded(perform(lane.memory, Command.MAP_DELETE_ELEM, Field.KEY), Errno.ENOENT, "delete from");
        } finally {
            lane.leave();
        }
    }

    /** Finds the key after another, or the first. */
    public boolean nextKey(byte @Nullable [] key, byte[] next) {
        if (key != null) {
            requireSize("key", key, keyBytes);
        }
        requireSize("key", next, keyBytes);
        Lane lane = take();
        try {
            if (key == null) {
                lane.bytes.putLong(Field.KEY.offset(), 0);
            } else {
                lane.bytes.put(KEY_AT, key);
            }
            return fetch(lane, perform(lane.memory, Command.MAP_GET_NEXT_KEY, Field.VALUE), next, "list the keys of");
        } finally {
            pointAtKey(lane.memory);
            lane.leave();
        }
    }

    /** The kernel takes what lies past the last field as zero, so one {@code bpf_attr} serves every command. */
    private long perform(Memory memory, Command command, Field last) {
        return linux.call(Syscall.BPF, command.number(), memory.address(), last.end(), 0, 0);
    }

    private boolean fetch(Lane lane, long result, byte[] into, String action) {
        if (result != 0) {
            return succeeded(result, Errno.ENOENT, action);
        }
        lane.bytes.get(valueAt, into);
        return true;
    }

    private boolean succeeded(long result, int expected, String action) {
        if (result < 0 && result != -expected) {
            throw Errors.of("cannot " + action + " " + lifetime, (int) -result);
        }
        return result >= 0;
    }

    private void requireSizes(byte[] key, byte[] value) {
        requireSize("key", key, keyBytes);
        requireSize("value", value, valueBytes);
    }

    private void requireSize(String what, byte[] bytes, int size) {
        if (bytes.length != size) {
            throw new IllegalArgumentException(
                    "a " + what + " of " + lifetime + " has " + size + " bytes, not " + bytes.length);
        }
    }

    private Lane take() {
        int home = (int) Thread.currentThread().getId();
        Lane lane = lanes[home & (LANES - 1)];
        return lane != null && lifetime.isOpen() && lane.take() ? lane : takeAnother(home);
    }

    private Lane takeAnother(int home) {
        for (int step = 0; ; step = (step + 1) % LANES) {
            lifetime.requireOpen();
            int index = (home + step) & (LANES - 1);
            Lane lane = lanes[index];
            if (lane == null) {
                lane = create(index);
            }
            if (lane.take()) {
                return lane;
            }
            if (step == LANES - 1) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    private synchronized Lane create(int index) {
        lifetime.requireOpen();
        Lane lane = lanes[index];
        if (lane == null) {
            shape.requireAccessible();
            Memory memory = linux.allocate(valueAt + Math.max(keyBytes, valueBytes));
            memory.bytes().putInt(Field.MAP_FD.offset(), descriptor);
            memory.bytes().putLong(Field.VALUE.offset(), memory.address() + valueAt);
            pointAtKey(memory);
            lane = new Lane(memory, prepareLookup(memory));
            lanes[index] = lane;
        }
        return lane;
    }

    private void pointAtKey(Memory memory) {
        memory.bytes().putLong(Field.KEY.offset(), keyBytes == 0 ? 0 : memory.address() + KEY_AT);
    }

    private LongSupplier prepareLookup(Memory memory) {
        if (!shape.hasBriefLookups()) {
            return () -> perform(memory, Command.MAP_LOOKUP_ELEM, Field.VALUE);
        }
        return linux.backend()
                .prepareBrief(
                        Syscall.BPF.number(),
                        Command.MAP_LOOKUP_ELEM.number(),
                        memory.address(),
                        Field.VALUE.end(),
                        memory.address() + SPARE_AT);
    }

    private synchronized void release() {
        for (Lane lane : lanes) {
            if (lane != null) {
                while (!lane.take()) {
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
                lane.memory.close();
            }
        }
    }
}
