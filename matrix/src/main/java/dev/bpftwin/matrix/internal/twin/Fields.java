package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.kernel.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/** A part of a twin that is text, with a line {@code key: value} for each field. */
final class Fields {
    private static final int MAX_BYTES = 4 << 20;
    private static final String SEPARATOR = ": ";

    private final Map<String, String> values = new LinkedHashMap<>();

    static Fields parse(byte[] part) {
        Fields fields = new Fields();
        text(part).lines().forEach(line -> {
            int end = line.indexOf(SEPARATOR);
            if (end < 0) {
                throw new BadInputException("the twin is damaged: a line has no key");
            }
            fields.put(line.substring(0, end), line.substring(end + SEPARATOR.length()));
        });
        return fields;
    }

    /** Decodes a part that will become many objects, and so has a lower limit than others. */
    static String text(byte[] part) {
        if (part.length > MAX_BYTES) {
            throw new BadInputException("too large for a twin, whose lists have at most " + (MAX_BYTES >> 20) + " MiB");
        }
        return new String(part, StandardCharsets.UTF_8);
    }

    Fields put(String key, Object value) {
        values.put(key, value.toString());
        return this;
    }

    Map<String, String> all() {
        return values;
    }

    String get(String key) {
        String value = values.get(key);
        if (value == null) {
            throw new BadInputException("the twin is damaged: it does not give its " + key);
        }
        return value;
    }

    int number(String key) {
        if (!get(key).matches("\\d{1,6}")) {
            throw new BadInputException("the twin is damaged: its " + key + " is not a number");
        }
        return Integer.parseInt(get(key));
    }

    byte[] bytes() {
        StringBuilder text = new StringBuilder();
        values.forEach((key, value) -> text.append(key + SEPARATOR + value + "\n"));
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
