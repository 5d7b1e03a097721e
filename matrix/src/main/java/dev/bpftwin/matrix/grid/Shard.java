package dev.bpftwin.matrix.grid;

import dev.bpftwin.kernel.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of several parts of a run, counted from 1. */
record Shard(int index, int count) {
    /** The whole run. */
    static final Shard ALL = new Shard(1, 1);

    private static final Pattern FORM = Pattern.compile("\\s*(\\d{1,4})\\s*/\\s*(\\d{1,4})\\s*");

    /** Reads {@code i/n}. */
    static Shard parse(String text) {
        Matcher m = FORM.matcher(text);
        if (!m.matches()
                || Integer.parseInt(m.group(1)) < 1
                || Integer.parseInt(m.group(1)) > Integer.parseInt(m.group(2))) {
            throw new BadInputException("'" + text + "' is not a shard: give I/N, with I from 1 to N");
        }
        return new Shard(Integer.parseInt(m.group(1)), Integer.parseInt(m.group(2)));
    }

    /** Tells whether an item is this shard's. Each has a stretch of neighbours, so that it boots few kernels. */
    boolean has(long item, long items) {
        return item * count / items == index - 1;
    }

    @Override
    public String toString() {
        return index + "/" + count;
    }
}
