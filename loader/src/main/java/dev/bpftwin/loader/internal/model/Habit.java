package dev.bpftwin.loader.internal.model;

import static dev.bpftwin.loader.Conventions.AYA;
import static dev.bpftwin.loader.Conventions.CILIUM;
import static dev.bpftwin.loader.Conventions.IPROUTE2;
import static dev.bpftwin.loader.Conventions.LIBBPF;

import dev.bpftwin.loader.Conventions;
import java.util.List;

/** Something in an object that not every loader takes, with those that do. */
public enum Habit {
    LEGACY_MAPS("maps in SEC(\"maps\")", CILIUM, AYA, IPROUTE2),
    LEGACY_MAP_SECTIONS("maps in SEC(\"maps/NAME\")", CILIUM, AYA),
    LEGACY_MAPS_BESIDE_DATA("SEC(\"maps\") beside global data or SEC(\".maps\")", CILIUM, AYA),
    SHORT_LEGACY_MAPS("map definitions with no flags or no symbol size", IPROUTE2),
    LONG_LEGACY_MAPS("map definitions of over 36 bytes", CILIUM, AYA),
    LEGACY_IDS_AND_PINNING("a map definition's id or pinning", AYA, IPROUTE2),
    LEGACY_NAMESPACES("iproute2's kinds of pinning", IPROUTE2),
    INNER_MAP_BY_ID("inner maps named by inner_id", IPROUTE2),
    INNER_MAP_BY_INDEX("inner maps named by their index, as in the kernel's old samples"),
    NO_INNER_MAP("maps of maps with no inner map"),
    SIZELESS_OUTER_MAPS("maps of maps with no value size", CILIUM),
    SIZELESS_PERF_ARRAYS("perf event arrays that lack their sizes of 4", CILIUM),
    RING_VALUE_TYPES("ring buffers with a value type", CILIUM, AYA),
    RING_VALUE_SIZES("ring buffers with a value size", AYA),
    ARENA_VALUE_TYPES("arenas with a value type", CILIUM),
    ROUNDED_RINGS("ring buffers whose size is no power of two of at least a page", LIBBPF, AYA, IPROUTE2),
    OWN_PINNING("a kind of pinning of its own", AYA),
    OWN_MAP_ATTRIBUTES("map attributes of its own", AYA),
    INITIAL_PROGRAMS("program arrays with initial values", LIBBPF, CILIUM, IPROUTE2),
    STRUCT_OPS_WITHOUT_LINK("SEC(\".struct_ops\")", LIBBPF, IPROUTE2),
    DATA_SECTION_PREFIXES("data sections known by their prefix", CILIUM, AYA),
    STATIC_PROGRAMS("static programs", CILIUM, AYA, IPROUTE2),
    UNTYPED_SYMBOLS("code whose symbol has no type or size", IPROUTE2),
    CALLS_INTO_SECTIONS("calls to functions that have a SEC()", CILIUM, AYA),
    UNDEFINED_SYMBOLS("undefined symbols failing only the programs that use them", CILIUM),
    RELA_SECTIONS("relocations of type SHT_RELA", AYA),
    NUMBERED_SECTIONS("numbered tail-call sections", IPROUTE2),
    /** Which loaders take it depends on the name. */
    SECTION_NAMES("section names"),
    /** Which loaders take it depends on the name. */
    SECTION_PREFIXES("section names matched by prefix");

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Conventions> takers;

    Habit(String description, Conventions... takers) {
        this.description = description;
        this.takers = List.of(takers);
    }

    public String description() {
        return description;
    }

    public List<Conventions> takers() {
        return takers;
    }
}
