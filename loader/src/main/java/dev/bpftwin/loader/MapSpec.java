package dev.bpftwin.loader;

import dev.bpftwin.kernel.MapCreate;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A map of an object: one that it declares, a data section, or a struct_ops table. */
public final class MapSpec {
    private final String name;
    private final MapCreate definition;
    private final @Nullable MapCreate inner;
    private final byte @Nullable [] contents;
    private final Map<Integer, String> slots;
    private final Set<Trait> traits;

    private enum Trait {
        FROZEN,
        PINNED,
        OPTIONAL
    }

    private MapSpec(
            String name,
            MapCreate definition,
            @Nullable MapCreate inner,
            byte @Nullable [] contents,
            Map<Integer, String> slots,
            Set<Trait> traits) {
        this.name = name;
        this.definition = definition;
        this.inner = inner;
        this.contents = contents;
        this.slots = slots;
        this.traits = traits;
    }

    /** Describes an empty map, under the definition's name. The loader sets the definition's descriptors. */
    public static MapSpec of(MapCreate definition) {
        return of(definition.name(), definition);
    }

    /** Describes an empty map that the object knows by another name than the kernel will. */
    public static MapSpec of(String name, MapCreate definition) {
        return new MapSpec(name, definition, null, null, Map.of(), Set.of());
    }

    /** Returns the name within the object: the variable's, or a data section's, such as {@code .rodata}. */
    public String name() {
        return name;
    }

    /** Returns the type, the sizes, the flags and the name that the kernel will see. */
    public MapCreate definition() {
        return definition;
    }

    /** Returns the template of the maps that this one holds. */
    public Optional<MapCreate> inner() {
        return Optional.ofNullable(inner);
    }

    /** Returns a copy of the first element's value, of an arena's variables or of all values of an instruction array; nothing if the map starts as zeros. */
    public Optional<byte[]> contents() {
        return contents == null ? Optional.empty() : Optional.of(contents.clone());
    }

    /** Returns, by key, the names of the maps or programs that this one starts with. */
    public Map<Integer, String> slots() {
        return slots;
    }

    /** Tells whether the map is frozen once filled, which lets the verifier read it if programs cannot write it. */
    public boolean frozen() {
        return traits.contains(Trait.FROZEN);
    }

    /** Tells whether the object asks for the map to be pinned under its name. */
    public boolean pinned() {
        return traits.contains(Trait.PINNED);
    }

    /** Tells whether the map is created. If not, a program that reaches a use of it is rejected. */
    public boolean autocreate() {
        return !traits.contains(Trait.OPTIONAL);
    }

    /** Returns this map with another definition, such as a larger capacity. */
    public MapSpec withDefinition(MapCreate newDefinition) {
        return new MapSpec(name, newDefinition, inner, contents, slots, traits);
    }

    /** Returns this map with another {@link #inner} template. */
    public MapSpec withInner(MapCreate template) {
        return new MapSpec(name, definition, template, contents, slots, traits);
    }

    /** Returns this map with other {@link #contents}, which are padded with zeros to the size of a value. */
    public MapSpec withContents(byte[] newContents) {
        return new MapSpec(name, definition, inner, newContents.clone(), slots, traits);
    }

    /** Returns this map with other {@link #slots}. */
    public MapSpec withSlots(Map<Integer, String> newSlots) {
        return new MapSpec(
                name, definition, inner, contents, Collections.unmodifiableMap(new TreeMap<>(newSlots)), traits);
    }

    /** Returns this map with {@link #frozen} on or off. */
    public MapSpec withFrozen(boolean frozen) {
        return with(Trait.FROZEN, frozen);
    }

    /** Returns this map with {@link #pinned} on or off. */
    public MapSpec withPinned(boolean pinned) {
        return with(Trait.PINNED, pinned);
    }

    /** Returns this map with {@link #autocreate} on or off. */
    public MapSpec withAutocreate(boolean autocreate) {
        return with(Trait.OPTIONAL, !autocreate);
    }

    private MapSpec with(Trait trait, boolean present) {
        Set<Trait> changed = new HashSet<>(traits);
        return (present ? changed.add(trait) : changed.remove(trait))
                ? new MapSpec(name, definition, inner, contents, slots, changed)
                : this;
    }

    @Override
    public String toString() {
        return name;
    }
}
