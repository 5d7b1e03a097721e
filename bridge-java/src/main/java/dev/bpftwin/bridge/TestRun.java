package dev.bpftwin.bridge;

import java.time.Duration;

/** The input of {@code BPF_PROG_TEST_RUN}. */
public final class TestRun {
    private final byte[] packet;
    private final byte[] context;
    private final int repeat;

    private TestRun(byte[] packet, byte[] context, int repeat) {
        this.packet = packet;
        this.context = context;
        this.repeat = repeat;
    }

    /** Describes one run on a packet, which is empty for the program types that take none. */
    public static TestRun of(byte[] packet) {
        return new TestRun(packet.clone(), new byte[0], 0);
    }

    /** Returns the same run with the program's context, such as a {@code struct __sk_buff}. */
    public TestRun withContext(byte[] newContext) {
        return new TestRun(packet, newContext.clone(), repeat);
    }

    /** Returns the same run, done several times over. Only programs that take a packet can be repeated. */
    public TestRun repeated(int times) {
        if (times < 1) {
            throw new IllegalArgumentException("cannot run " + times + " times");
        }
        return new TestRun(packet, context, times);
    }

    /** Returns a copy of the packet. */
    public byte[] packet() {
        return packet.clone();
    }

    /** Returns a copy of the context, which is empty if there is none. */
    public byte[] context() {
        return context.clone();
    }

    /** Returns the number of runs, or 0 for the kernel's default of one. */
    public int repeat() {
        return repeat;
    }

    /** What a run gave. */
    public static final class Result {
        private final int returnValue;
        private final byte[] packet;
        private final byte[] context;
        private final Duration duration;

        /** Creates a result. */
        public Result(int returnValue, byte[] packet, byte[] context, Duration duration) {
            this.returnValue = returnValue;
            this.packet = packet.clone();
            this.context = context.clone();
            this.duration = duration;
        }

        /** Returns what the program returned. */
        public int returnValue() {
            return returnValue;
        }

        /** Returns a copy of the packet as the program left it. */
        public byte[] packet() {
            return packet.clone();
        }

        /** Returns a copy of the context as the program left it. */
        public byte[] context() {
            return context.clone();
        }

        /** Returns the mean time of one run. */
        public Duration duration() {
            return duration;
        }
    }
}
