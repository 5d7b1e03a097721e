package dev.bpftwin.host;

import dev.bpftwin.bridge.MapInfo;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.Batches;
import dev.bpftwin.host.internal.Elements;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.MapShape;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.host.internal.Words;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A map. Keys and values are bytes in the machine's order, of exactly {@link #keyBytes} and {@link #valueBytes}; any
 * other length is an {@link IllegalArgumentException}. A queue, a stack and a Bloom filter take an empty key. The
 * methods on one element that take arrays and return no object allocate nothing.
 */
public final class BpfMap extends BpfHandle {
    private static final int IF_ABSENT = 1;
    private static final int IF_PRESENT = 2;

    private final MapShape shape;
    private final Elements elements;
    private final Batches batches;
    private @Nullable Supplier<byte[]> unwrittenTable;
    private @Nullable ByteBuffer mappedValue;

    /** Wraps a map; {@code table} gives the value of one that turns out to be a struct_ops table. */
    BpfMap(Bpf bpf, Lifetime lifetime, Descriptor descriptor, @Nullable Supplier<byte[]> table) {
        super(bpf, lifetime, descriptor);
        shape = MapShape.of(bpf.linux.kernel().mapInfo(descriptor));
        elements = new Elements(bpf.linux, lifetime, number, shape);
        batches = new Batches(bpf.linux, lifetime, number, shape, elements);
        unwrittenTable = table;
    }

    static BpfMap pinned(Bpf bpf, Pins pins, String name) {
        return bpf.lifetime.child("map " + name, own -> new BpfMap(bpf, own, owned(own, pins.get(name, "map")), null));
    }

    /** Returns what the kernel says of it. */
    public MapInfo info() {
        lifetime.requireOpen();
        return shape.info();
    }

    @Override
    public int id() {
        return info().id();
    }

    /** Returns the length of a key. */
    public int keyBytes() {
        return shape.keyBytes();
    }

    /** Returns the length of a value. In a per-CPU map that is every possible CPU's, each padded to 8 bytes. */
    public int valueBytes() {
        return shape.valueBytes();
    }

    /** Copies a key's value into {@code value}, and tells whether there was one. A Bloom filter is asked for it. */
    public boolean lookup(byte[] key, byte[] value) {
        return elements.lookup(key, value);
    }

    /** Returns a key's value. */
    public Optional<byte[]> lookup(byte[] key) {
        byte[] value = new byte[valueBytes()];
        return lookup(key, value) ? Optional.of(value) : Optional.empty();
    }

    /** Returns a value as an unsigned number, summed over the CPUs. Keys and values have 1, 2, 4 or 8 bytes. */
    public OptionalLong lookup(long key) {
        byte[] value = new byte[valueBytes()];
        if (!lookup(Words.bytes(key, keyBytes()), value)) {
            return OptionalLong.empty();
        }
        long sum = 0;
        for (int cpu = 0; cpu < shape.cpus(); cpu++) {
            sum += Words.get(
                    Words.wrap(value), cpu * shape.stride(), shape.info().valueSize());
        }
        return OptionalLong.of(sum);
    }

    /** Returns a key's value for each possible CPU, without padding; the list is empty if the key is absent. */
    public List<byte[]> lookupPerCpu(byte[] key) {
        List<byte[]> values = new ArrayList<>();
        lookup(key).ifPresent(all -> {
            for (int at = 0; at < all.length; at += shape.stride()) {
                values.add(Arrays.copyOfRange(all, at, at + shape.info().valueSize()));
            }
        });
        return List.copyOf(values);
    }

    /** Sets a key's value; in a queue or a stack, pushes it. */
    public void update(byte[] key, byte[] value) {
        elements.update(key, value, 0, 0);
    }

    /** Sets a value so that {@link #lookup(long)} returns it: the first CPU gets it, and the others 0. */
    public void update(long key, long value) {
        update(
                Words.bytes(key, keyBytes()),
                Arrays.copyOf(Words.bytes(value, shape.info().valueSize()), valueBytes()));
    }

    /** Puts a map into a map of maps, or a program into a program array. */
    public void update(byte[] key, BpfHandle value) {
        switch (shape.type()) {
            case ARRAY_OF_MAPS, HASH_OF_MAPS, PROG_ARRAY ->
                value.lifetime.run(() -> update(key, Words.bytes(value.number, Integer.BYTES)));
            default -> throw new IllegalArgumentException(this + " holds neither maps nor programs");
        }
    }

    /** Sets a key's value unless it has one, and tells whether it did. */
    public boolean insert(byte[] key, byte[] value) {
        return elements.update(key, value, IF_ABSENT, Errno.EEXIST);
    }

    /** Sets a key's value if it has one, and tells whether it did. */
    public boolean replace(byte[] key, byte[] value) {
        return elements.update(key, value, IF_PRESENT, Errno.ENOENT);
    }

    /** Deletes a key, and tells whether it was there. */
    public boolean delete(byte[] key) {
        return elements.delete(key);
    }

    /** Looks up and deletes in one step; from a queue or a stack, pops. For a hash map it needs Linux 5.14. */
    public boolean lookupAndDelete(byte[] key, byte[] value) {
        return elements.lookupAndDelete(key, value);
    }

    /** Copies the key after {@code key}, or for null the first, into {@code next}, and tells whether there was one. */
    public boolean nextKey(byte @Nullable [] key, byte[] next) {
        return elements.nextKey(key, next);
    }

    /** Hands each key and value to an action, which may keep them. It reads in batches, so it is not a snapshot. */
    public void forEach(BiConsumer<byte[], byte[]> action) {
        batches.visit(false, action);
    }

    /**
     * Deletes each element and hands it to an action; from a queue or a stack, pops them. A hash map loses no update on
     * the way. If the action throws, the rest of its batch is gone.
     */
    public void drain(BiConsumer<byte[], byte[]> action) {
        batches.visit(true, action);
    }

    /** Sets many values in one call. Keys and values each lie end to end. Those before a failure stay set. */
    public void updateAll(byte[] keys, byte[] values) {
        batches.update(keys, values);
    }

    /** Deletes the keys that lie end to end, and returns how many of them were there. */
    public int deleteAll(byte[] keys) {
        return batches.delete(keys);
    }

    /** Forbids every later write from user space. */
    public void freeze() {
        lifetime.run(() -> Errors.typing(() -> {
            bpf.linux.kernel().freeze(descriptor);
            return this;
        }));
    }

    /** Starts reading a ring buffer of up to 512 MiB. Have one reader at a time. It is closed with this map. */
    public RingBuffer ringBuffer() {
        require(MapType.RINGBUF);
        return lifetime.child("the reader of " + this, own -> new RingBuffer(this, own));
    }

    /** Starts writing a user ring buffer of up to 512 MiB. Have one writer at a time. It is closed with this map. */
    public UserRingBuffer userRingBuffer() {
        require(MapType.USER_RINGBUF);
        return lifetime.child("the writer of " + this, own -> new UserRingBuffer(this, own));
    }

    /**
     * Gives a perf event array a buffer for each CPU that is online now. It is closed with this map.
     *
     * @param bytesPerCpu up to 1 GiB; it is rounded up to a power of two, and to a page
     */
    public PerfBuffer perfBuffer(int bytesPerCpu) {
        require(MapType.PERF_EVENT_ARRAY);
        return lifetime.child("the reader of " + this, own -> new PerfBuffer(this, own, bytesPerCpu));
    }

    /** Registers a struct_ops table, until the link is closed. It needs Linux 6.4. */
    public BpfLink attach() {
        prepareTable();
        Attacher attacher = new Attacher(bpf.linux, number, 0, "cannot attach " + this);
        return lifetime.get(() -> BpfLink.create(bpf, this, attacher::structOps));
    }

    /** Writes a struct_ops table's value, which readies it for links. */
    synchronized void prepareTable() {
        require(MapType.STRUCT_OPS);
        if ((shape.info().flags() & MapCreate.LINK) == 0) {
            throw new UnsupportedException("a link to " + this + " needs Linux 6.4", Errno.EOPNOTSUPP, null);
        }
        Supplier<byte[]> table = unwrittenTable;
        if (table != null) {
            // It is busy if an earlier handle on the same map has written it.
            lifetime.run(() -> elements.update(new byte[keyBytes()], table.get(), 0, Errno.EBUSY));
            unwrittenTable = null;
        }
    }

    /** Returns a writable data section's memory. The caller has entered the lifetime. */
    synchronized ByteBuffer mappedValue() {
        if (mappedValue == null) {
            mappedValue = bpf.linux
                    .mapWritable(number, 0, valueBytes())
                    .within(lifetime)
                    .bytes();
        }
        return mappedValue;
    }

    private void require(MapType type) {
        if (shape.type() != type) {
            throw new IllegalArgumentException(this + " has the type " + shape.type() + ", not " + type);
        }
    }
}
