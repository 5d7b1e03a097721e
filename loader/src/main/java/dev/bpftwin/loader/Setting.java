package dev.bpftwin.loader;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.loader.internal.convention.Change;
import dev.bpftwin.loader.internal.convention.MapChange;
import dev.bpftwin.loader.internal.convention.SectionChange;

/** Something that only an object's application knows. In the names to match, {@code *} stands for any text. */
public final class Setting {
    private final Change change;

    private Setting(Change change) {
        this.change = change;
    }

    /**
     * Reads {@code GLOB=SECTION}, such as {@code tail-*=tc}: the programs whose name or section matches are loaded as
     * if they stood in that section. A function of {@code .text} that nothing calls can be made a program this way.
     *
     * @throws BadInputException if the text has another form, or the section names no program type
     */
    public static Setting section(String text) {
        return new Setting(SectionChange.parse(text));
    }

    /**
     * Reads {@code NAME.FIELD=VALUE}, which changes the maps that match before they are made.
     *
     * <p>The fields are {@code type}, {@code key_size}, {@code value_size}, {@code max_entries}, {@code map_flags},
     * {@code map_extra}, {@code numa_node}, {@code pinning} and {@code autocreate}. For a map of maps, {@code inner}
     * names the map that is its template, and {@code inner.FIELD} changes the template. {@code values[KEY]} names the
     * program or map that an element starts with.
     *
     * @throws BadInputException if the text has another form, or the value does not suit the field
     */
    public static Setting map(String text) {
        return new Setting(MapChange.parse(text));
    }

    Change change() {
        return change;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Setting setting && change.equals(setting.change);
    }

    @Override
    public int hashCode() {
        return change.hashCode();
    }

    /** Returns the setting as a command-line option, such as {@code --map 'events.max_entries=4096'}. */
    @Override
    public String toString() {
        return change.toString();
    }
}
