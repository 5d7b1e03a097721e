package dev.bpftwin.verifier.internal.value;

/** The width of an operation. A 32-bit number is carried in a long, zero- or sign-extended as its range needs. */
public enum Width {
    W32(32),
    W64(64);

    private final int spare;

    Width(int bits) {
        spare = 64 - bits;
    }

    public int bits() {
        return 64 - spare;
    }

    public long unsigned(long value) {
        return (value << spare) >>> spare;
    }

    public long signed(long value) {
        return (value << spare) >> spare;
    }

    public long unsignedMax() {
        return -1L >>> spare;
    }

    public long signedMin() {
        return Long.MIN_VALUE >> spare;
    }

    public long signedMax() {
        return Long.MAX_VALUE >> spare;
    }

    boolean signedSumWraps(long a, long b) {
        long sum = signed(a + b);
        return ((a ^ sum) & (b ^ sum)) < 0;
    }

    boolean signedDifferenceWraps(long a, long b) {
        return ((a ^ b) & (a ^ signed(a - b))) < 0;
    }

    boolean unsignedSumWraps(long a, long b) {
        return Unsigned.below(unsigned(a + b), a);
    }

    boolean signedProductWraps(long a, long b) {
        long product = a * b;
        return signed(product) != product || Math.multiplyHigh(a, b) != (product >> 63);
    }

    boolean unsignedProductWraps(long a, long b) {
        return b != 0 && Unsigned.below(Long.divideUnsigned(unsignedMax(), b), a);
    }
}
