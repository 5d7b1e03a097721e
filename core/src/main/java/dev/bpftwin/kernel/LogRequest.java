package dev.bpftwin.kernel;

/**
 * Which log to write, and into how large a buffer.
 *
 * @param level any of {@link #BASIC}, {@link #VERBOSE}, {@link #STATISTICS} and {@link #FIXED}; 0 for no log
 * @param size the buffer's size in bytes, or {@link #WHOLE}. A buffer that is too small gives {@code ENOSPC}, as it
 *     does to any caller of {@code bpf()}.
 */
public record LogRequest(int level, int size) {
    /** The path that led to a rejection. */
    public static final int BASIC = 1;
    /** Every path. */
    public static final int VERBOSE = 2;
    /** The time taken, and the stack depths. */
    public static final int STATISTICS = 4;
    /** Keep the start of a log that does not fit, rather than its end. */
    public static final int FIXED = 8;
    /** The size that asks for a buffer as large as the log needs, so that {@code ENOSPC} hides no verdict. */
    public static final int WHOLE = -1;
    /** No log. */
    public static final LogRequest NONE = new LogRequest(0, 0);

    /** Asks for the whole log at a level. */
    public static LogRequest level(int level) {
        return level == 0 ? NONE : new LogRequest(level, WHOLE);
    }
}
