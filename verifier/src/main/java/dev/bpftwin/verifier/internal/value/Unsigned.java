package dev.bpftwin.verifier.internal.value;

/** Order on longs that stand for unsigned numbers. */
public final class Unsigned {
    private Unsigned() {}

    public static boolean below(long a, long b) {
        return a + Long.MIN_VALUE < b + Long.MIN_VALUE;
    }

    public static boolean atMost(long a, long b) {
        return !below(b, a);
    }

    static long min(long a, long b) {
        return below(a, b) ? a : b;
    }

    static long max(long a, long b) {
        return below(a, b) ? b : a;
    }
}
