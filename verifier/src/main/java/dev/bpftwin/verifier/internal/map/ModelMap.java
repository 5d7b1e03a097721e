package dev.bpftwin.verifier.internal.map;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A map. Two are the same map when they are the same instance. Thread-safe. It stands for the kernel's
 * {@code struct bpf_map}.
 */
public final class ModelMap {
    private static final long FIRST_ADDRESS = 0xffff888100000000L;
    private static final long ADDRESS_SPAN = 0xe00000000L;
    private static final int ADDRESS_STEP = 0x400;
    private static final int ARRAY_HEADER = 0x108;
    private static final AtomicLong CREATED = new AtomicLong();

    private final MapType type;
    private final MapCreate request;
    private final int flags;
    private final @Nullable LoadedBtf btf;
    private final SpecialFields specialFields;
    private final @Nullable ModelMap inner;
    private final long address = FIRST_ADDRESS + ((CREATED.incrementAndGet() * ADDRESS_STEP) % ADDRESS_SPAN);
    private final MapState state = new MapState();

    public ModelMap(
            MapType type,
            MapCreate request,
            int flags,
            @Nullable LoadedBtf btf,
            SpecialFields specialFields,
            @Nullable ModelMap inner) {
        this.type = type;
        this.request = request;
        this.flags = flags;
        this.btf = btf;
        this.specialFields = specialFields;
        this.inner = inner;
    }

    public MapType type() {
        return type;
    }

    /** Returns the name as the kernel keeps it; an inner template has none. */
    public String name() {
        return request.name();
    }

    public int keySize() {
        return request.keySize();
    }

    public int valueSize() {
        return request.valueSize();
    }

    public int maxEntries() {
        return request.maxEntries();
    }

    public int flags() {
        return flags;
    }

    /** Tells whether the map has any of these flags of {@link MapCreate}. */
    public boolean hasFlag(int flag) {
        return (flags & flag) != 0;
    }

    public long extra() {
        return request.extra();
    }

    /** Returns the types of the key and the value, if the map was given any. */
    public @Nullable LoadedBtf btf() {
        return btf;
    }

    public int btfKeyTypeId() {
        return request.btfKeyTypeId();
    }

    public int btfValueTypeId() {
        return request.btfValueTypeId();
    }

    public SpecialFields specialFields() {
        return specialFields;
    }

    /** Returns the template of the maps that a map of maps holds. */
    public @Nullable ModelMap inner() {
        return inner;
    }

    /** Returns a made-up kernel address. */
    public long address() {
        return address;
    }

    /** Returns what a direct load of the value at offset 0 yields: a made-up address, or an arena's user address. */
    public long valueAddress() {
        return type == MapType.ARENA ? arenaAddress() : address + ARRAY_HEADER;
    }

    /** Returns where an arena lies in its user's address space, or 0. */
    public long arenaAddress() {
        return extra() != 0 ? extra() : state.arenaAddress();
    }

    public boolean isFrozen() {
        return state.isFrozen();
    }

    /** Tells whether neither programs nor user space can change the contents. */
    public boolean isConstant() {
        return hasFlag(MapCreate.RDONLY_PROG) && isFrozen();
    }

    /** Reads up to 8 bytes of an array's first value as an unsigned little-endian number. */
    public long read(int offset, int bytes) {
        return state.read(offset, bytes);
    }

    /** Returns the instruction that an entry of an instruction array names, as an unsigned number. */
    public int jumpTarget(int entry) {
        return state.jumpTarget(entry);
    }

    public MapState state() {
        return state;
    }

    public MapCreate request() {
        return request;
    }
}
