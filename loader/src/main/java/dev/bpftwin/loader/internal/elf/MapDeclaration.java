package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.Findings;
import dev.bpftwin.loader.internal.model.Habit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Reads one struct of {@code SEC(".maps")}, whose members' types spell out a map's attributes. */
final class MapDeclaration {
    private static final int PIN_BY_NAME = 1;

    private final Btf btf;
    private final String name;
    private final Findings findings;
    private final Map<String, BtfType.Member> members = new LinkedHashMap<>();
    private final int type;

    MapDeclaration(Btf btf, String name, int structId, Findings findings) {
        this.findings = findings;
        this.btf = btf;
        this.name = name;
        if (!(btf.underlying(structId) instanceof BtfType.Composite struct) || struct.kind() != BtfKind.STRUCT) {
            throw wrong("is not declared as a struct");
        }
        Set<String> known = Set.of(
                "type",
                "max_entries",
                "map_flags",
                "numa_node",
                "key",
                "key_size",
                "value",
                "value_size",
                "values",
                "pinning",
                "map_extra");
        for (BtfType.Member member : struct.members()) {
            if (!known.contains(member.name())) {
                findings.rely(Habit.OWN_MAP_ATTRIBUTES, name + "." + member.name());
                continue;
            }
            if (members.containsKey("values")) {
                throw wrong("must have 'values' as its last attribute");
            }
            members.put(member.name(), member);
        }
        type = number("type");
    }

    MapSpec spec() {
        int pinning = number("pinning");
        if (pinning != 0 && pinning != PIN_BY_NAME) {
            findings.rely(Habit.OWN_PINNING, name);
        }
        MapSpec spec = MapSpec.of(definition()).withPinned(pinning == PIN_BY_NAME);
        BtfType.Member values = members.get("values");
        if (values == null) {
            return spec;
        }
        if (!(btf.type(values.type()) instanceof BtfType.Array array)
                || array.length() != 0
                || !(btf.underlying(array.element()) instanceof BtfType.Pointer element)) {
            throw wrong("must declare 'values' with __array");
        }
        if (holdsPrograms()) {
            if (btf.underlying(element.target()).kind() != BtfKind.FUNC_PROTO) {
                throw wrong("must declare 'values' as functions");
            }
            return spec;
        }
        if (type != MapType.ARRAY_OF_MAPS.number() && type != MapType.HASH_OF_MAPS.number()) {
            throw wrong("has 'values', but holds neither maps nor programs");
        }
        MapDeclaration inner = new MapDeclaration(btf, name + ".inner", element.target(), findings);
        if (inner.members.containsKey("values") || inner.members.containsKey("pinning")) {
            throw inner.wrong("can neither hold maps nor be pinned");
        }
        return spec.withInner(inner.definition());
    }

    boolean holdsPrograms() {
        return type == MapType.PROG_ARRAY.number();
    }

    /** Returns the key of the element of {@code values} that starts at a byte of the struct. */
    int slotAt(int offset) {
        BtfType.Member values = members.get("values");
        int within = values == null ? -1 : offset - values.bitOffset() / Byte.SIZE;
        if (within < 0 || within % Long.BYTES != 0) {
            throw wrong("has an initial value outside 'values'");
        }
        if (size("key") != Integer.BYTES) {
            throw wrong("has initial values, so its key must have 4 bytes");
        }
        return within / Long.BYTES;
    }

    private MapCreate definition() {
        int valueSize = size("value");
        if (members.containsKey("values")) {
            valueSize = agree("value", valueSize, Integer.BYTES);
        }
        return MapCreate.builder(type)
                .name(name)
                .keySize(size("key"))
                .valueSize(valueSize)
                .maxEntries(number("max_entries"))
                .flags(number("map_flags"))
                .numaNode(number("numa_node"))
                .extra(extra())
                .btfKeyTypeId(typeOf("key"))
                .btfValueTypeId(typeOf("value"))
                .build();
    }

    private int number(String attribute) {
        BtfType.Member member = members.get(attribute);
        if (member == null) {
            return 0;
        }
        if (btf.underlying(member.type()) instanceof BtfType.Pointer pointer
                && btf.type(pointer.target()) instanceof BtfType.Array array) {
            return array.length();
        }
        throw wrong("must declare '" + attribute + "' with __uint");
    }

    private long extra() {
        BtfType.Member member = members.get("map_extra");
        if (member != null
                && btf.underlying(member.type()) instanceof BtfType.Enumeration wide
                && wide.values().size() == 1) {
            return wide.values().get(0).value();
        }
        return Integer.toUnsignedLong(number("map_extra"));
    }

    private int typeOf(String attribute) {
        BtfType.Member member = members.get(attribute);
        if (member == null) {
            return 0;
        }
        if (btf.type(member.type()) instanceof BtfType.Pointer pointer) {
            return pointer.target();
        }
        throw wrong("must declare '" + attribute + "' with __type");
    }

    private int size(String attribute) {
        int stated = number(attribute + "_size");
        if (!members.containsKey(attribute)) {
            return stated;
        }
        return agree(
                attribute,
                stated,
                btf.sizeOf(typeOf(attribute)).orElseThrow(() -> wrong("has a " + attribute + " type with no size")));
    }

    private int agree(String attribute, int stated, int implied) {
        if (stated != 0 && stated != implied) {
            throw wrong("gives its " + attribute + " both " + stated + " and " + implied + " bytes");
        }
        return implied;
    }

    private BadInputException wrong(String complaint) {
        return new BadInputException("map " + name + " " + complaint);
    }
}
