package dev.bpftwin.verifier.internal.syscall;

import static dev.bpftwin.verifier.internal.syscall.MapAttributes.require;
import static dev.bpftwin.verifier.internal.syscall.MapAttributes.valid;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.attach.StructOps;
import dev.bpftwin.verifier.internal.btf.KernelNames;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.descriptor.DescriptorTable;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.Optional;

/** {@code BPF_MAP_CREATE}. Predicts {@code map_create} and {@code bpf_map_meta_alloc}. */
public final class MapCreation {
    /** Up to here, the machine is assumed to have the memory. */
    private static final double PLAUSIBLE_BYTES = 0x1p34;

    private MapCreation() {}

    public static ModelMap create(Profile profile, MapCreate request, DescriptorTable descriptors) {
        MapType type = MapType.of(request.type()).orElse(MapType.UNSPEC);
        MapRules rules = MapRules.find(profile, type);
        int withheld = profile.departures().withheld("map", type.name());
        if (withheld != 0) {
            throw Refusal.silent(RejectionKind.UNSUPPORTED, withheld);
        }
        if (rules == null) {
            profile.departures().confirmLack("map", type.name());
            throw Refusal.silent(RejectionKind.UNSUPPORTED, Errno.EINVAL);
        }
        boolean token = (request.flags() & MapCreate.TOKEN_FD) != 0 && profile.has(Behaviour.TOKENS);
        MapAttributes map = new MapAttributes(
                profile,
                type,
                token
                        ? request.toBuilder()
                                .flags(request.flags() & ~MapCreate.TOKEN_FD)
                                .build()
                        : request);
        checkCommon(map);
        rules.checkEarly(map);
        // A request carries no token, so the flag names standard input.
        valid(!token);
        rules.checkPrivilege(map);
        boolean nests = type == MapType.ARRAY_OF_MAPS || type == MapType.HASH_OF_MAPS;
        ModelMap inner = nests ? template(profile, descriptors.map(number(request.innerMap()))) : null;
        rules.checkLate(map);
        if (type == MapType.STRUCT_OPS) {
            checkStructOps(map, descriptors);
        }
        checkMemory(map);
        MapCreate kept = request.toBuilder()
                .name(KernelNames.objectName(request.name()))
                .maxEntries((int) MapShapes.capacity(map))
                .build();
        LoadedBtf btf = null;
        SpecialFields fields = SpecialFields.NONE;
        if (request.btfValueTypeId() != 0 || request.kernelValueTypeId() != 0) {
            btf = descriptors.btf(number(request.btf()));
            require(!btf.isKernel(), Errno.EACCES);
            fields = request.btfValueTypeId() == 0 ? fields : MapTyping.check(map, rules.keyRule(), btf);
        }
        valid(leavesUserAccess(request));
        int implied = type == MapType.DEVMAP || type == MapType.DEVMAP_HASH || type == MapType.INSN_ARRAY
                ? MapCreate.RDONLY_PROG
                : 0;
        return new ModelMap(type, kept, (request.flags() & ~MapAttributes.USER_ACCESS) | implied, btf, fields, inner);
    }

    private static boolean leavesUserAccess(MapCreate request) {
        return (request.flags() & MapAttributes.USER_ACCESS) != MapAttributes.USER_ACCESS;
    }

    private static int number(Optional<Descriptor> descriptor) {
        return descriptor.map(Descriptor::number).orElse(0);
    }

    private static void checkCommon(MapAttributes map) {
        MapCreate request = map.request();
        valid(
                request.kernelValueTypeId() != 0
                        ? map.type() == MapType.STRUCT_OPS
                                && request.btfKeyTypeId() == 0
                                && request.btfValueTypeId() == 0
                        : request.btfKeyTypeId() == 0 || request.btfValueTypeId() != 0);
        valid(request.extra() == 0
                || map.type() == MapType.BLOOM_FILTER
                || map.type() == MapType.ARENA
                || map.type() == MapType.RHASH);
        valid(leavesUserAccess(request) || map.kernelHas(Behaviour.ACCESS_FLAGS_CHECKED_LAST));
        if (map.namesNode() && request.numaNode() != 0) {
            valid(request.numaNode() > 0);
            throw new Undecided("whether the machine has NUMA node " + request.numaNode());
        }
    }

    /** What the kernel keeps of an inner map: its shape, without its name, address range or contents. */
    private static ModelMap template(Profile profile, ModelMap inner) {
        valid(inner.inner() == null);
        MapRules rules = MapRules.find(profile, inner.type());
        require(rules != null && rules.isNestable(), Errno.ENOTSUPP);
        require(!inner.specialFields().hasLock() || profile.has(Behaviour.LOCKS_IN_INNER_MAPS), Errno.ENOTSUPP);
        MapCreate shape = MapCreate.builder(inner.type().number())
                .keySize(inner.keySize())
                .valueSize(inner.valueSize())
                .maxEntries(inner.maxEntries())
                .build();
        return new ModelMap(inner.type(), shape, inner.flags(), inner.btf(), inner.specialFields(), null);
    }

    private static void checkStructOps(MapAttributes map, DescriptorTable descriptors) {
        Optional<Btf> types;
        if (map.has(MapCreate.VTYPE_BTF_OBJ_FD)) {
            LoadedBtf module = descriptors.btf(number(map.request().kernelValueBtf()));
            valid(module.isKernel());
            types = Optional.of(module.btf());
        } else {
            types = map.profile().kernelTypes();
        }
        int id = map.request().kernelValueTypeId();
        require(types.isPresent() && StructOps.isMapValue(types.get(), id), Errno.ENOTSUPP);
        valid(types.orElseThrow().sizeOf(id).orElse(-1) == map.valueSize());
    }

    private static void checkMemory(MapAttributes map) {
        if (!map.kernelHas(Behaviour.MAPS_CHARGED_TO_CGROUP)) {
            LockedMemory.charge(map);
        }
        double entryBytes = switch (map.type()) {
            case ARENA, RINGBUF, USER_RINGBUF, BLOOM_FILTER, LPM_TRIE -> 0;
            case QUEUE, STACK -> map.valueSize();
            default -> map.has(MapCreate.NO_PREALLOC) ? 0 : Math.max(map.valueSize() + map.keySize(), Long.BYTES);
        };
        if (entryBytes * (double) map.entries() > PLAUSIBLE_BYTES) {
            throw new Undecided("whether the machine has the memory for a map of over 16 GiB");
        }
    }
}
