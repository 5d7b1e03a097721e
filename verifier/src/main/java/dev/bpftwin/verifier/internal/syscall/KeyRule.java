package dev.bpftwin.verifier.internal.syscall;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.profile.Behaviour;

/** What a type of map asks of the BTF of its key. Predicts each type's {@code map_check_btf}. */
enum KeyRule {
    /** Any type but void. */
    TYPED,
    ANY,
    NONE,
    /** The map takes no BTF at all. */
    NO_BTF,
    INT,
    /** An int, or void for an array that is one data section. */
    INDEX,
    STRUCT,
    /** An int, with a 64-bit int for the value, which cannot have the size of an entry. */
    JUMP_TABLE,
    /** A cgroup's id, alone or with an attach type. */
    CGROUP;

    void check(MapAttributes map, Btf btf, BtfType key, BtfType value) {
        MapAttributes.require(this != NO_BTF, Errno.ENOTSUPP);
        boolean absent = key.kind() == BtfKind.VOID;
        MapAttributes.valid(
                switch (this) {
                    case TYPED -> !absent;
                    case ANY, NO_BTF -> true;
                    case NONE -> absent;
                    case INT -> isInt(key, Integer.SIZE);
                    case INDEX ->
                        absent
                                ? map.entries() == 1
                                        && value.kind() == BtfKind.DATASEC
                                        && (map.type() == MapType.ARRAY || map.kernelHas(Behaviour.PER_CPU_DATA))
                                : isInt(key, Integer.SIZE);
                    case JUMP_TABLE -> isInt(key, Integer.SIZE) && isInt(value, Long.SIZE);
                    case STRUCT -> key.kind() == BtfKind.STRUCT;
                    case CGROUP -> map.keySize() == Long.BYTES ? isInt(key, Long.SIZE) : isCgroupKey(btf, key);
                });
    }

    private static boolean isCgroupKey(Btf btf, BtfType key) {
        return key instanceof BtfType.Composite struct
                && struct.kind() == BtfKind.STRUCT
                && struct.members().size() == 2
                && isIntMember(btf, struct.members().get(0), 0, Long.SIZE)
                && isIntMember(btf, struct.members().get(1), Long.SIZE, Integer.SIZE);
    }

    private static boolean isIntMember(Btf btf, BtfType.Member member, int bitOffset, int bits) {
        return member.bitOffset() == bitOffset
                && member.bitfieldSize() == 0
                && isInt(btf.underlying(member.type()), bits);
    }

    private static boolean isInt(BtfType type, int bits) {
        return type instanceof BtfType.Int integer && integer.bits() == bits && integer.bitOffset() == 0;
    }
}
