package dev.bpftwin.explain;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says in words what the log prints for a register. */
final class Values {
    private static final Pattern TYPE = Pattern.compile("P?([A-Za-z_][\\w]*)");
    private static final Pattern CONSTANT = Pattern.compile("(?:inv)?P?(-?\\d+|0x\\p{XDigit}+)");
    private static final Pattern FIELD = Pattern.compile("((?:\\w{1,16}=){1,10})([^,()=]{1,64})(?=[,)])");
    private static final Pattern DATA_SECTION = Pattern.compile("\\.(bss|data|rodata)\\S*");

    private Values() {}

    static boolean isNumber(String value) {
        return CONSTANT.matcher(value).matches() || value.matches("P?(scalar|inv).*");
    }

    static Optional<String> describe(String value) {
        if (value.matches("fp-\\d+")) {
            return Optional.of("a pointer into the stack, at offset " + value.substring(2));
        }
        Matcher constant = CONSTANT.matcher(value);
        if (constant.matches()) {
            return Optional.of("the number " + constant.group(1));
        }
        Matcher type = TYPE.matcher(value);
        if (!type.lookingAt()) {
            return Optional.empty();
        }
        String name = type.group(1);
        return describe(name.replace("_or_null", ""), fields(value))
                .map(words -> name.contains("or_null") ? words + ", or null" : words);
    }

    /** The log joins bounds that are equal, as in {@code smax=umax=255}. */
    private static Map<String, String> fields(String value) {
        Map<String, String> fields = new HashMap<>();
        FIELD.matcher(value).results().forEach(field -> {
            for (String key : field.group(1).split("=", -1)) {
                fields.put(key.replace("_value", ""), field.group(2));
            }
        });
        return fields;
    }

    private static Optional<String> describe(String type, Map<String, String> fields) {
        String map = fields.containsKey("map") ? "the map " + fields.get("map") : "a map";
        String offset = offset(fields);
        Matcher section = DATA_SECTION.matcher(map);
        if (type.contains("ptr_") && !type.startsWith("map_ptr")) {
            String trust = type.contains("untrusted") ? "an untrusted pointer" : "a pointer";
            return Optional.of(trust + " to a " + type.substring(type.indexOf("ptr_") + 4) + offset);
        }
        return Optional.ofNullable(
                switch (type) {
                    case "scalar", "inv", "invP" ->
                        "a number" + range(fields).map(r -> " " + r).orElse(" of which nothing is known");
                    case "map_value" ->
                        (section.find()
                                        ? "a pointer to the global variables in " + section.group()
                                        : "a pointer to a value of " + map)
                                + (fields.containsKey("vs") ? " (" + fields.get("vs") + " bytes)" : "")
                                + offset;
                    case "map_ptr" -> map + " itself";
                    case "pkt" ->
                        "a pointer into the packet" + offset + "; " + fields.getOrDefault("r", "0") + " bytes"
                                + (fields.containsKey("umax") ? " from the variable offset on" : "")
                                + " are known to be there";
                    case "pkt_end" -> "the end of the packet";
                    case "ctx" -> "the program's context" + offset;
                    case "fp", "fp0" -> "a pointer into the stack" + offset;
                    case "mem", "rdonly_mem", "ringbuf_mem", "alloc_mem" ->
                        "a pointer to " + (fields.containsKey("sz") ? fields.get("sz") + " bytes of " : "") + "memory"
                                + offset;
                    case "sock", "sock_common", "tcp_sock" -> "a socket" + offset;
                    default -> null;
                });
    }

    private static String offset(Map<String, String> fields) {
        String fixed = fields.getOrDefault("off", "0");
        Optional<String> variable = range(fields).map(range -> "a variable offset " + range);
        if (fixed.equals("0")) {
            return variable.map(words -> ", at " + words).orElse("");
        }
        return ", at offset " + fixed + variable.map(words -> " plus " + words).orElse("");
    }

    private static Optional<String> range(Map<String, String> fields) {
        // An unsigned bound with its top bit set is no bound on an offset.
        if (fields.getOrDefault("umax", "").matches("0x[89a-f]\\p{XDigit}{15}|\\d{20}")
                && !fields.containsKey("smin")) {
            return Optional.of("with no lower bound");
        }
        if (fields.containsKey("umax") && !fields.getOrDefault("smin", "0").startsWith("-")) {
            return Optional.of("from " + fields.getOrDefault("umin", "0") + " to " + fields.get("umax"));
        }
        if (fields.containsKey("smin") && fields.containsKey("smax")) {
            return Optional.of("from " + fields.get("smin") + " to " + fields.get("smax"));
        }
        return Optional.ofNullable(fields.get("smax"))
                .map(max -> "of at most " + max + ", perhaps negative")
                .or(() -> Optional.ofNullable(fields.get("umin")).map(min -> "of at least " + min));
    }
}
