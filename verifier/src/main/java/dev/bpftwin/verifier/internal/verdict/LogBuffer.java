package dev.bpftwin.verifier.internal.verdict;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The log of one request, as the caller's buffer ends up holding it. Predicts {@code bpf_vlog_init},
 * {@code bpf_verifier_vlog}, {@code bpf_vlog_reset} and {@code bpf_vlog_finalize}.
 *
 * <p>The log is a stream of bytes, of which the buffer keeps a window: the start, or on kernels that rotate, the end.
 * Memory is taken as the log grows, never for the size that was asked for.
 */
public final class LogBuffer {
    private static final int MAX_MESSAGE = 1023;
    private static final int MAX_SIZE = -1 >>> 2;
    private static final int MIN_PLAIN_SIZE = 128;
    private static final int PLAIN_LEVELS = LogRequest.BASIC | LogRequest.VERBOSE | LogRequest.STATISTICS;

    private final Dialect dialect;
    private final int level;
    private final int size;
    private final boolean modern;
    private final boolean rotates;
    private byte[] window = new byte[0];
    private boolean open;
    private boolean keepsErrno;
    private long start;
    private long end;
    private long needed;

    /** Creates a buffer that ignores all writes until it is {@linkplain #open opened}. */
    public LogBuffer(Profile profile, Dialect dialect, LogRequest request) {
        this.dialect = dialect;
        level = request.level();
        size = request.size() != LogRequest.WHOLE ? request.size() : level == 0 ? 0 : MAX_SIZE;
        modern = profile.has(Behaviour.ROTATING_LOG);
        rotates = modern && (level & LogRequest.FIXED) == 0;
    }

    /** Checks the level and the size, at the point of a command where the kernel does. */
    public void open() {
        boolean valid = modern
                ? level != 0 && (level & ~(PLAIN_LEVELS | LogRequest.FIXED)) == 0 && size >= 0
                : level != 0 && (level & ~PLAIN_LEVELS) == 0 && size >= MIN_PLAIN_SIZE;
        if ((level != 0 || size != 0) && (!valid || size > MAX_SIZE)) {
            throw Refusal.silent(RejectionKind.REQUEST, Errno.EINVAL);
        }
        open = level != 0;
    }

    public boolean isOpen() {
        return open;
    }

    /** Returns the bits of {@link LogRequest#level}; 0 when nothing is logged. */
    public int level() {
        return level;
    }

    /** Writes one message, of which the kernel keeps 1023 bytes. */
    public void write(CharSequence message) {
        if (open) {
            byte[] bytes = message.toString().getBytes(StandardCharsets.UTF_8);
            append(bytes, Math.min(bytes.length, MAX_MESSAGE));
        }
    }

    /** Writes one message in the kernel's words. */
    public void say(Message message, Object... facts) {
        if (open) {
            write(text(message, facts));
        }
    }

    /** Writes all that a refusal says. */
    public void report(Refusal refusal) {
        if (open) {
            boolean advises = (level & PLAIN_LEVELS & ~LogRequest.STATISTICS) != 0;
            StringBuilder text = new StringBuilder();
            for (Statement statement : refusal.statements()) {
                text.append(dialect.text(statement)).append(advises ? dialect.headingAfter(statement) : "");
            }
            writeLong(text);
        }
    }

    /** Returns a message in the kernel's words, whether or not anything is logged. */
    public String text(Message message, Object... facts) {
        return dialect.text(Statement.of(message, facts));
    }

    public String text(Refusal refusal) {
        StringBuilder text = new StringBuilder();
        for (Statement statement : refusal.statements()) {
            text.append(dialect.text(statement));
        }
        return text.toString();
    }

    /** Writes one message whose characters each stand for a byte. */
    public void writeRaw(String message) {
        if (open) {
            append(message.getBytes(StandardCharsets.ISO_8859_1), Math.min(message.length(), MAX_MESSAGE));
        }
    }

    /** Writes text that the kernel writes in pieces too small to be cut. */
    public void writeLong(CharSequence text) {
        writeLong(text, StandardCharsets.UTF_8);
    }

    public void writeLong(CharSequence text, Charset charset) {
        if (open && text.length() > 0) {
            byte[] bytes = text.toString().getBytes(charset);
            append(bytes, bytes.length);
        }
    }

    /** Returns how many bytes the log has, kept or not. */
    public long position() {
        return end;
    }

    /** Forgets all that was written after a {@link #position}. */
    public void truncate(long position) {
        if (position <= end && (modern || !overflowed())) {
            end = position;
            start = Math.min(start, end);
        }
    }

    /** Refuses a request, however good, whose log did not fit. */
    public void requireRoom() {
        if (overflowed()) {
            throw Refusal.silent(RejectionKind.REQUEST, Errno.ENOSPC);
        }
    }

    /** Returns the errno that the caller sees for a refusal: a log that did not fit hides the real one. */
    public int finalErrno(int errno) {
        return overflowed() && !keepsErrno ? Errno.ENOSPC : errno;
    }

    /** Marks a command that reports its own refusals even when the log did not fit. */
    public void keepErrno() {
        keepsErrno = true;
    }

    public Log toLog() {
        if (!open) {
            return Log.EMPTY;
        }
        byte[] kept = new byte[(int) Math.max(0, Math.min(end - start, size - 1L))];
        if (kept.length > 0) {
            int from = (int) (start % size);
            int first = Math.min(kept.length, size - from);
            System.arraycopy(window, from, kept, 0, first);
            System.arraycopy(window, 0, kept, first, kept.length - first);
        }
        return new Log(kept, modern ? (int) Math.min(needed, 0xffffffffL) : 0);
    }

    private boolean overflowed() {
        return open && (modern ? size > 0 && needed > size : end >= size - 1);
    }

    private void append(byte[] bytes, int length) {
        needed = Math.max(needed, end + length + 1);
        if (end + length < size) {
            put(bytes, 0, (int) end, length);
        } else if (rotates && size > 0) {
            int kept = Math.min(length, size);
            int at = (int) ((end + length - kept) % size);
            int first = Math.min(kept, size - at);
            put(bytes, length - kept, at, first);
            put(bytes, length - kept + first, 0, kept - first);
            start = Math.max(start, end + length + 1 - size);
        } else if (end < size) {
            put(bytes, 0, (int) end, (int) (size - end));
        }
        end = modern ? end + length : Math.min(end + length, size - 1);
    }

    private void put(byte[] bytes, int from, int at, int length) {
        if (at + length > window.length) {
            window = Arrays.copyOf(window, (int) Math.min(size, Math.max(at + length + 1024L, window.length * 2L)));
        }
        System.arraycopy(bytes, from, window, at, length);
    }
}
