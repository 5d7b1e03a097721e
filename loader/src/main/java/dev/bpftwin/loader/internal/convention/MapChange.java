package dev.bpftwin.loader.internal.convention;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes the maps whose names match a pattern. */
public record MapChange(String pattern, Edit edit, String text) implements Change {
    private static final String INNER = ".inner";
    private static final Pattern ELEMENT = Pattern.compile("values ?\\[ ?(\\w+) ?]");

    /** What is changed. */
    sealed interface Edit {}

    /** An attribute of the map itself, or of its template. */
    record Attribute(boolean ofInner, MapField field, long value) implements Edit {}

    record InnerMap(String name) implements Edit {}

    record Element(int key, String name) implements Edit {}

    record Pinning(boolean byName) implements Edit {}

    record Creation(boolean wanted) implements Edit {}

    public static MapChange parse(String text) {
        int equals = text.indexOf('=');
        String left = Change.trim(text.substring(0, Math.max(0, equals)));
        String value = Change.trim(text.substring(equals + 1));
        int dot = left.lastIndexOf('.');
        if (dot <= 0 || value.isEmpty()) {
            throw Change.malformed("map", text, "write NAME.FIELD=VALUE, such as 'events.max_entries=4096'");
        }
        String name = Change.trim(left.substring(0, dot));
        String field = Change.trim(left.substring(dot + 1)).toLowerCase(Locale.ROOT);
        boolean ofInner = name.endsWith(INNER) && MapField.named(field).isPresent();
        return new MapChange(
                ofInner ? name.substring(0, name.length() - INNER.length()) : name,
                edit(text, ofInner, field, value),
                name + "." + field + "=" + value);
    }

    private static Edit edit(String text, boolean ofInner, String field, String value) {
        Matcher element = ELEMENT.matcher(field);
        if (element.matches()) {
            long key = MapField.number(element.group(1), Integer.SIZE - 1)
                    .orElseThrow(() -> Change.malformed("map", text, "an element's key is a number"));
            return new Element((int) key, value);
        }
        return switch (field) {
            case "inner" -> new InnerMap(value);
            case "pinning" -> new Pinning(truth(text, value));
            case "autocreate" -> new Creation(truth(text, value));
            default -> {
                MapField known = MapField.named(field)
                        .orElseThrow(
                                () -> Change.malformed(
                                        "map",
                                        text,
                                        "a map has no field '" + field
                                                + "'; it has type, key_size, value_size, max_entries, map_flags,"
                                                + " map_extra, numa_node, pinning, autocreate, inner, inner.FIELD and values[KEY]"));
                long number = known.parse(value)
                        .orElseThrow(() -> Change.malformed("map", text, field + " takes " + known.expected()));
                yield new Attribute(ofInner, known, number);
            }
        };
    }

    private static boolean truth(String text, String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "1", "true" -> true;
            case "0", "false" -> false;
            default -> throw Change.malformed("map", text, "the value is 0 or 1, or false or true");
        };
    }

    @Override
    public String toString() {
        return Change.option("map", text);
    }
}
