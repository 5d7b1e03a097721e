package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.LogRequest;
import java.util.function.Supplier;

/** The result of a command that writes a log: a file descriptor or a negative errno. */
record LoggedCall(int result, Log log) {
    /** Large, since a retry verifies again while pages that stay untouched are free. */
    static final int FIRST_BUFFER_BYTES = 32 << 20;

    private static final int MAX_BUFFER_BYTES = -1 >>> 2;
    private static final int MAX_INTERRUPTIONS = 5;

    /** Where a command keeps its log. */
    record Fields(Field level, Field size, Field buffer, Field trueSize) {
        static final Fields PROGRAM = new Fields(Field.LOG_LEVEL, Field.LOG_SIZE, Field.LOG_BUF, Field.LOG_TRUE_SIZE);
        static final Fields BTF =
                new Fields(Field.BTF_LOG_LEVEL, Field.BTF_LOG_SIZE, Field.BTF_LOG_BUF, Field.BTF_LOG_TRUE_SIZE);
    }

    /** Performs a call, and again with a larger buffer for as long as a whole log is asked for and does not fit. */
    static LoggedCall perform(Machine machine, Supplier<Call> call, Fields fields, LogRequest log, int firstSize) {
        if (log.size() != LogRequest.WHOLE || log.level() == 0) {
            return once(machine, call, fields, log.level(), log.size() == LogRequest.WHOLE ? 0 : log.size());
        }
        int size = firstSize;
        while (true) {
            LoggedCall attempt = once(machine, call, fields, log.level(), size);
            if (!attempt.overflowed(size) || size == MAX_BUFFER_BYTES) {
                return attempt;
            }
            // The slack is for the verification time, which may have more digits next time.
            long needed = Integer.toUnsignedLong(attempt.log.trueSize());
            size = (int) Math.min(MAX_BUFFER_BYTES, needed > 0 ? needed + 16 : size * 2L);
        }
    }

    private boolean overflowed(int size) {
        if (result >= 0) {
            return false;
        }
        // Before Linux 6.4 there is no true size, only a full buffer; bad BTF then keeps its own errno.
        return log.trueSize() == 0 ? log.bytes().length >= size - 1 : Integer.compareUnsigned(log.trueSize(), size) > 0;
    }

    private static LoggedCall once(Machine machine, Supplier<Call> source, Fields fields, int level, int size) {
        for (int attempt = 0; ; attempt++) {
            Call call = source.get();
            call.attr.set(fields.level, level).set(fields.size, size);
            // The kernel refuses a size past its limit without touching the buffer.
            int capacity = size < 0 || size > MAX_BUFFER_BYTES ? 1 : size;
            Block text = size == 0 ? null : call.text(call.attr, fields.buffer, capacity);
            int result = machine.bpf(call);
            if (result != -Errno.EAGAIN || attempt == MAX_INTERRUPTIONS) {
                return new LoggedCall(
                        result, new Log(text == null ? new byte[0] : text.bytes, call.attr.get(fields.trueSize)));
            }
        }
    }
}
