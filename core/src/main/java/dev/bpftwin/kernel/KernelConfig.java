package dev.bpftwin.kernel;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A kernel's build configuration. Option names include the {@code CONFIG_} prefix. */
public final class KernelConfig {
    private final Map<String, String> options;

    private KernelConfig(Map<String, String> options) {
        this.options = options;
    }

    /** Reads the text of a {@code .config} file, skipping the lines that set no option. */
    public static KernelConfig parse(String text) {
        Map<String, String> options = new HashMap<>();
        text.lines().map(String::strip).forEach(line -> {
            int equals = line.indexOf('=');
            if (equals > 0 && line.startsWith("CONFIG_")) {
                options.put(line.substring(0, equals), line.substring(equals + 1));
            }
        });
        return new KernelConfig(options);
    }

    /** Returns an option's value as the file has it, with any quotes. */
    public Optional<String> value(String option) {
        return Optional.ofNullable(options.get(option));
    }

    /** Tells whether an option is {@code y}. */
    public boolean isBuiltIn(String option) {
        return "y".equals(options.get(option));
    }

    /** Tells whether an option is {@code y} or {@code m}. */
    public boolean isEnabled(String option) {
        return isBuiltIn(option) || "m".equals(options.get(option));
    }

    /** Returns the options that are set, in order, as the lines of a {@code .config} file. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        new TreeMap<>(options).forEach((option, value) -> text.append(option + "=" + value + "\n"));
        return text.toString();
    }
}
