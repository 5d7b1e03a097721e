package dev.bpftwin.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A field of a result. Those up to {@link #MEMORY_PEAK} are veristat's, with its names and headings. */
public enum Column {
    FILE("File", "file_name filename file", false),
    PROGRAM("Program", "prog_name progname prog", false),
    VERDICT("Verdict", "verdict", false),
    DURATION("Duration (us)", "duration dur", true),
    INSNS("Insns", "total_insns insns", true),
    STATES("States", "total_states states", true),
    PEAK_STATES("Peak states", "peak_states", true),
    MAX_STATES_PER_INSN("Max states per insn", "max_states_per_insn", true),
    MARK_READ("Max mark read length", "max_mark_read_len mark_read", true),
    SIZE("Program size", "prog_size", true),
    JITED_SIZE("Jited size", "prog_size_jited", true),
    PROGRAM_TYPE("Program type", "prog_type", false),
    ATTACH_TYPE("Attach type", "attach_type", false),
    STACK("Stack depth", "stack_depth stack", true),
    MAX_STACK("Max stack depth", "max_stack_depth", true),
    MEMORY_PEAK("Peak memory (MiB)", "mem_peak", true),
    STAGE("Stage", "stage", false),
    ERRNO("Errno", "errno", true),
    REASON("Reason", "reason", false),
    TARGET("Target", "target", false),
    RELEASE("Release", "release", false),
    APPROXIMATE("Approximate", "approximate", false),
    LOG("Log", "log", false);

    private final String heading;
    private final String names;
    private final boolean isNumber;

    Column(String heading, String names, boolean isNumber) {
        this.heading = heading;
        this.names = names;
        this.isNumber = isNumber;
    }

    /** Finds a column by any of its names, in any letter case and with spaces for underscores. */
    public static Optional<Column> named(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT).replace(' ', '_');
        return Arrays.stream(values())
                .filter(column -> List.of(column.names.split(" ", -1)).contains(wanted))
                .findFirst();
    }

    /** Returns the columns from the first up to one. */
    public static List<Column> upTo(Column last) {
        return Arrays.stream(values()).filter(c -> c.compareTo(last) <= 0).toList();
    }

    /** Returns the name in CSV and JSON. */
    public String key() {
        int space = names.indexOf(' ');
        return space < 0 ? names : names.substring(0, space);
    }

    /** Returns the title in a table. */
    public String heading() {
        return heading;
    }

    /** Tells whether it holds a whole number. */
    public boolean isNumber() {
        return isNumber;
    }

    /** Tells whether this is one of the two columns that name a row. */
    public boolean isName() {
        return this == FILE || this == PROGRAM;
    }

    /** Tells whether its heading stands at the left; veristat puts those of the two types at the right. */
    public boolean isLeftAligned() {
        return !isNumber && this != PROGRAM_TYPE && this != ATTACH_TYPE;
    }
}
