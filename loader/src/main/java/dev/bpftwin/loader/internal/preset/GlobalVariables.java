package dev.bpftwin.loader.internal.preset;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.internal.model.ObjectModel;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A working copy of an object's data sections, which presets are written into. */
public final class GlobalVariables {
    private static final int MAX_SECTION_BYTES = 64 << 20;

    private final ObjectModel model;
    private final Map<String, Home> homes = new LinkedHashMap<>();
    private final Map<Integer, byte[]> changed = new HashMap<>();

    private record Home(int map, Place place) {}

    /** A variable or a part of one; {@code bitfieldSize} is 0 unless it is a bitfield. */
    private record Place(String path, int type, long bitOffset, int bitfieldSize) {}

    public GlobalVariables(ObjectModel model) {
        this.model = model;
        Btf btf = model.btf();
        if (btf != null) {
            model.sectionMaps()
                    .forEach((section, map) -> btf.find(section, BtfKind.DATASEC)
                            .ifPresent(id -> {
                                for (BtfType.SectionEntry entry : ((BtfType.Section) btf.type(id)).entries()) {
                                    if (btf.type(entry.type()) instanceof BtfType.Variable variable) {
                                        long bit = Integer.toUnsignedLong(entry.offset()) * Byte.SIZE;
                                        homes.putIfAbsent(
                                                variable.name(),
                                                new Home(map, new Place(variable.name(), variable.type(), bit, 0)));
                                    }
                                }
                            }));
        }
    }

    public Set<String> names() {
        return homes.keySet();
    }

    /** Returns the object's maps, with the assignments so far. */
    public List<MapSpec> maps() {
        List<MapSpec> maps = new ArrayList<>(model.maps());
        changed.forEach((index, contents) -> maps.set(index, maps.get(index).withContents(contents)));
        return maps;
    }

    public void assign(Assignment assignment) {
        try {
            Home home = homes.get(assignment.variable());
            if (home == null) {
                throw new BadInputException("matches nothing: there is no global variable " + assignment.variable()
                        + (model.btf() == null ? ", as the object has no BTF (compile with -g)" : ""));
            }
            Place place = home.place();
            for (Assignment.Step step : assignment.steps()) {
                place = step.index() ? element(place, step.text()) : member(place, step.text());
            }
            int bits = width(place);
            write(home.map(), place, bits, value(place, bits, assignment.value()));
        } catch (BadInputException e) {
            throw e.in("preset '" + assignment + "'");
        }
    }

    private Place element(Place place, String index) {
        Btf btf = model.types();
        if (!(btf.underlying(place.type()) instanceof BtfType.Array array)) {
            throw new BadInputException(place.path() + " is not an array, and cannot be indexed");
        }
        BigInteger at = Assignment.number(index).orElseGet(() -> anyEnumerator(index));
        if (at.signum() < 0 || at.compareTo(BigInteger.valueOf(array.length())) >= 0) {
            throw new BadInputException(
                    "index " + at + " is out of range: " + place.path() + " has " + array.length() + " elements");
        }
        long offset = at.longValue() * btf.sizeOf(array.element()).orElse(0) * Byte.SIZE;
        return new Place(place.path() + "[" + index + "]", array.element(), place.bitOffset() + offset, 0);
    }

    private BigInteger anyEnumerator(String name) {
        Btf btf = model.types();
        for (int id = 1; id < btf.typeCount(); id++) {
            if (btf.type(id) instanceof BtfType.Enumeration type
                    && enumerator(type, name).isPresent()) {
                return enumerator(type, name).orElseThrow();
            }
        }
        throw new BadInputException("unknown enumerator " + name + ": no enum in the object's BTF has it");
    }

    private static Optional<BigInteger> enumerator(BtfType.Enumeration type, String name) {
        return type.values().stream()
                .filter(value -> value.name().equals(name))
                .map(value -> BigInteger.valueOf(value.value()))
                .findFirst();
    }

    private static Optional<BigInteger> enumeratorInAnotherCase(BtfType.Enumeration type, String name) {
        List<BtfType.Enumerator> alike = type.values().stream()
                .filter(value -> value.name().equalsIgnoreCase(name))
                .toList();
        return alike.size() == 1 ? enumerator(type, alike.get(0).name()) : Optional.empty();
    }

    /** Searches a struct, then the anonymous structs and unions within it. */
    private Place member(Place place, String name) {
        Btf btf = model.types();
        if (btf.composite(place.type()).isEmpty()) {
            throw new BadInputException(place.path() + " is not a struct or union, so it has no member " + name);
        }
        Set<Integer> seen = new HashSet<>();
        Deque<Place> pending = new ArrayDeque<>(List.of(place));
        while (!pending.isEmpty()) {
            Place outer = pending.remove();
            for (BtfType.Member member :
                    btf.composite(outer.type()).map(BtfType.Composite::members).orElse(List.of())) {
                Place inner = new Place(
                        place.path() + "." + name,
                        member.type(),
                        outer.bitOffset() + member.bitOffset(),
                        member.bitfieldSize());
                if (member.name().equals(name)) {
                    return inner;
                }
                if (member.name().isEmpty() && seen.add(member.type())) {
                    pending.add(inner);
                }
            }
        }
        throw new BadInputException("unknown member: " + place.path() + " has no " + name);
    }

    private int width(Place place) {
        String path = place.path();
        String complaint = switch (model.types().underlying(place.type()).kind()) {
            case INT, ENUM, ENUM64 -> null;
            case ARRAY -> "cannot assign a whole array: set its elements, such as " + path + "[0]";
            case STRUCT, UNION -> "cannot assign a whole struct or union: set the members of " + path;
            case PTR -> path + " is a pointer, which cannot be preset";
            default -> path + " is neither an integer nor an enum";
        };
        if (complaint != null) {
            throw new BadInputException(complaint);
        }
        int size = model.types().sizeOf(place.type()).orElse(0);
        if (size < 1 || size > 2 * Long.BYTES) {
            throw new BadInputException(path + " has the impossible size " + size);
        }
        return place.bitfieldSize() != 0 ? place.bitfieldSize() : size * Byte.SIZE;
    }

    private BigInteger value(Place place, int bits, String text) {
        BtfType type = model.types().underlying(place.type());
        int encoding = type instanceof BtfType.Int integer ? integer.encoding() : 0;
        boolean bool = (encoding & BtfType.Int.BOOL) != 0;
        Optional<BigInteger> number = Assignment.number(text);
        if (number.isPresent()) {
            boolean signed =
                    type instanceof BtfType.Enumeration values ? values.signed() : (encoding & BtfType.Int.SIGNED) != 0;
            BigInteger limit = BigInteger.ONE.shiftLeft(bool ? 1 : signed ? bits - 1 : bits);
            BigInteger least = signed ? limit.negate() : BigInteger.ZERO;
            if (number.get().compareTo(least) < 0 || number.get().compareTo(limit) >= 0) {
                throw new BadInputException(text + " does not fit: " + place.path() + " holds " + least + " to "
                        + limit.subtract(BigInteger.ONE));
            }
            return number.get();
        }
        if (type instanceof BtfType.Enumeration values) {
            return enumerator(values, text)
                    .or(() -> enumeratorInAnotherCase(values, text))
                    .orElseThrow(() -> new BadInputException("unknown enumerator " + text + ": "
                            + place.path() + " takes "
                            + values.values().stream()
                                    .map(BtfType.Enumerator::name)
                                    .limit(16)
                                    .collect(Collectors.joining(", "))
                            + (values.values().size() > 16 ? ", ..." : "")));
        }
        if (bool && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
            return text.equalsIgnoreCase("true") ? BigInteger.ONE : BigInteger.ZERO;
        }
        throw new BadInputException(place.path() + " is not an enum, so it needs a number rather than " + text);
    }

    private void write(int map, Place place, int bits, BigInteger value) {
        byte[] contents = changed.computeIfAbsent(
                map, index -> initialContents(model.maps().get(index)));
        if (place.bitOffset() < 0 || place.bitOffset() > (long) contents.length * Byte.SIZE - bits) {
            throw new BadInputException("BTF places " + place.path() + " outside its section");
        }
        // Big-endian BTF counts bits from the most significant one, within a byte too.
        boolean big = model.byteOrder().equals(ByteOrder.BIG_ENDIAN);
        for (int bit = 0; bit < bits; bit++) {
            long position = place.bitOffset() + (big ? bits - 1 - bit : bit);
            int mask = big ? 0x80 >> (position & 7) : 1 << (position & 7);
            int at = (int) (position >> 3);
            contents[at] = (byte) (value.testBit(bit) ? contents[at] | mask : contents[at] & ~mask);
        }
    }

    private static byte[] initialContents(MapSpec map) {
        int size = map.definition().valueSize();
        if (size < 0 || size > MAX_SECTION_BYTES) {
            throw new BadInputException("section " + map.name() + " has over 64 MiB, too much to preset");
        }
        byte[] contents = map.contents().orElse(new byte[0]);
        return contents.length < size ? Arrays.copyOf(contents, size) : contents;
    }
}
