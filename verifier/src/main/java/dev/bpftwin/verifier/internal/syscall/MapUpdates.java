package dev.bpftwin.verifier.internal.syscall;

import static dev.bpftwin.verifier.internal.syscall.MapAttributes.require;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.valid;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.withinLimit;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;

/**
 * The commands that change a map. They keep only what a later answer depends on. Predicts {@code map_update_elem},
 * {@code map_freeze} and {@code arena_map_mmap}.
 */
public final class MapUpdates {
    private static final long ONLY_NEW = 1;
    private static final long ONLY_EXISTING = 2;
    private static final long LOCKED = 4;
    private static final long ONE_CPU = 8;
    private static final long ALL_CPUS = 16;

    private static final Set<MapType> PER_CPU = EnumSet.of(
            MapType.PERCPU_ARRAY, MapType.PERCPU_HASH, MapType.LRU_PERCPU_HASH, MapType.PERCPU_CGROUP_STORAGE);
    /** Where an arena goes when its user does not care; any address that is aligned to 4 GiB would do. */
    private static final long ANYWHERE = 0x7f0000000000L;

    private MapUpdates() {}

    public static void update(
            Profile profile, DescriptorTable descriptors, Descriptor target, byte[] key, byte[] value, long flags) {
        ModelMap map = descriptors.map(target.number());
        require(isWritable(map), Errno.EPERM);
        valid((flags & LOCKED) == 0 || map.specialFields().has(FieldKind.SPIN_LOCK));
        long mode = withoutCpus(profile, map, flags) & ~LOCKED;
        switch (map.type()) {
            case ARRAY, PERCPU_ARRAY -> {
                valid(mode >= 0 && mode <= ONLY_EXISTING);
                long index = index(map, key);
                require(mode != ONLY_NEW, Errno.EEXIST);
                if (index == 0 && map.type() == MapType.ARRAY) {
                    map.state().setFirstValue(value.clone());
                }
            }
            case HASH, RHASH, PERCPU_HASH, LRU_HASH, LRU_PERCPU_HASH -> insert(map, key, mode);
            case INSN_ARRAY -> {
                long index = index(map, key);
                require((flags & ONLY_NEW) == 0, Errno.EEXIST);
                // The next two words are for the kernel to fill in.
                ByteBuffer entry = ByteBuffer.wrap(Arrays.copyOf(value, map.valueSize()));
                valid(entry.getLong(Integer.BYTES) == 0);
                map.state().setJumpTarget((int) index, word(value));
            }
            case PROG_ARRAY -> {
                valid(flags == 0);
                index(map, key);
                VerifiedProgram program = descriptors.require(word(value), VerifiedProgram.class);
                valid(program.program().type() != ProgramType.EXT
                        || !profile.has(Behaviour.NO_EXTENSIONS_IN_PROGRAM_ARRAYS));
                valid(TailCallOwner.admit(profile, map, program));
            }
            case ARRAY_OF_MAPS -> {
                valid(flags == 0);
                index(map, key);
                valid(suits(profile, map, descriptors.map(word(value))));
            }
            case HASH_OF_MAPS -> {
                valid(suits(profile, map, descriptors.map(word(value))));
                insert(map, key, mode);
            }
            case RINGBUF, USER_RINGBUF -> require(false, Errno.ENOTSUPP);
            case ARENA -> require(false, Errno.EOPNOTSUPP);
            case STACK_TRACE -> valid(false);
            default -> {}
        }
    }

    public static void freeze(Profile profile, ModelMap map) {
        SpecialFields fields = map.specialFields();
        boolean byPermission = profile.has(Behaviour.UNPRIVILEGED_FREEZE);
        boolean managed = profile.has(Behaviour.ALLOCATED_OBJECTS)
                ? !fields.isEmpty()
                : fields.hasKptr() || fields.has(FieldKind.TIMER);
        require(map.type() != MapType.STRUCT_OPS && !managed, Errno.ENOTSUPP);
        require(byPermission || !map.isFrozen(), Errno.EBUSY);
        require(byPermission ? isWritable(map) : profile.capable(Capability.BPF), Errno.EPERM);
        map.state().freeze();
    }

    public static void mapArena(Profile profile, ModelMap map, long address, long size) {
        long capacity = Integer.toUnsignedLong(map.maxEntries())
                * profile.architecture().pageSize();
        valid(map.type() == MapType.ARENA && size > 0);
        withinLimit(size <= capacity);
        valid(map.arenaAddress() == 0 || address == map.arenaAddress());
        map.state().mapAt(address == 0 ? ANYWHERE : address);
    }

    /** Checks the flags that choose CPUs, and returns the others. The upper half holds the number of the one CPU. */
    private static long withoutCpus(Profile profile, ModelMap map, long flags) {
        long chosen = flags & (ONE_CPU | ALL_CPUS);
        long cpu = flags >>> Integer.SIZE;
        if ((chosen == 0 && cpu == 0) || !profile.has(Behaviour.UPDATES_CHOOSE_CPUS)) {
            return flags;
        }
        valid(PER_CPU.contains(map.type()) && (chosen == ONE_CPU || (chosen == ALL_CPUS && cpu == 0)));
        require(cpu < profile.facts().possibleCpus(), Errno.ERANGE);
        // The kernel compares the flags as a number, so that no other may join the highest.
        valid((int) flags <= ALL_CPUS);
        return (int) flags & ~chosen;
    }

    private static boolean isWritable(ModelMap map) {
        return !map.isFrozen() && (map.request().flags() & MapCreate.RDONLY) == 0;
    }

    private static long index(ModelMap map, byte[] key) {
        withinLimit(Integer.compareUnsigned(word(key), map.maxEntries()) < 0);
        return Integer.toUnsignedLong(word(key));
    }

    private static int word(byte[] bytes) {
        return ByteBuffer.wrap(Arrays.copyOf(bytes, Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
    }

    private static void insert(ModelMap map, byte[] key, long mode) {
        valid(mode >= 0 && mode <= ONLY_EXISTING);
        String name = HexFormat.of().formatHex(key, 0, Math.min(key.length, map.keySize()));
        boolean evicts = map.type() == MapType.LRU_HASH || map.type() == MapType.LRU_PERCPU_HASH;
        synchronized (map.state()) {
            Set<String> keys = map.state().keys();
            boolean present = keys.contains(name);
            require(mode != ONLY_NEW || !present, Errno.EEXIST);
            require(mode != ONLY_EXISTING || present, Errno.ENOENT);
            withinLimit(present || evicts || keys.size() < map.maxEntries());
            keys.add(name);
        }
    }

    private static boolean suits(Profile profile, ModelMap outer, ModelMap map) {
        ModelMap template = outer.inner();
        boolean sized = map.type() == MapType.XSKMAP
                || (map.type() == MapType.PERCPU_ARRAY && profile.has(Behaviour.INNER_PER_CPU_ARRAYS_OF_ONE_SIZE))
                || (map.type() == MapType.ARRAY && !map.hasFlag(MapCreate.INNER_MAP));
        return template != null
                && template.type() == map.type()
                && template.keySize() == map.keySize()
                && template.valueSize() == map.valueSize()
                && template.flags() == map.flags()
                && (!sized || template.maxEntries() == map.maxEntries())
                && template.specialFields()
                        .all()
                        .equals(map.specialFields().all().stream()
                                .filter(field -> !field.kind().isLock() || profile.has(Behaviour.LOCKS_IN_INNER_MAPS))
                                .toList());
    }
}
