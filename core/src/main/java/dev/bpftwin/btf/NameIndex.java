package dev.bpftwin.btf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Finds types by the hash of their name, in two int arrays: a kernel has too many types for a map of strings. */
final class NameIndex {
    private final int[] firstInBucket;
    private final int[] nextInBucket;
    private final int firstId;

    /** Indexes {@code count} ids from {@code firstId} on, leaving out the anonymous ones, whose hash is 0. */
    NameIndex(int firstId, int count, IntUnaryOperator hashOfId) {
        this.firstId = firstId;
        firstInBucket = new int[Integer.highestOneBit(count + 1) * 2];
        nextInBucket = new int[count];
        for (int id = firstId + count - 1; id >= firstId; id--) {
            int hash = hashOfId.applyAsInt(id);
            if (hash != 0) {
                nextInBucket[id - firstId] = firstInBucket[bucket(hash)];
                firstInBucket[bucket(hash)] = id;
            }
        }
    }

    /** Hashes the bytes up to a NUL or the array's end, and of a long name only the start. */
    static int hash(byte[] bytes, int from) {
        int end = (int) Math.min(bytes.length, from + 256L);
        int hash = 0;
        int at = from;
        for (; at < end && bytes[at] != 0; at++) {
            hash = hash * 31 + bytes[at];
        }
        return at == from ? 0 : hash | Integer.MIN_VALUE;
    }

    List<Integer> candidates(int hash, IntPredicate matches) {
        List<Integer> ids = new ArrayList<>(2);
        for (int id = firstInBucket[bucket(hash)]; id != 0; id = nextInBucket[id - firstId]) {
            if (matches.test(id)) {
                ids.add(id);
            }
        }
        return ids;
    }

    private int bucket(int hash) {
        return (hash ^ (hash >>> 15)) & (firstInBucket.length - 1);
    }
}
