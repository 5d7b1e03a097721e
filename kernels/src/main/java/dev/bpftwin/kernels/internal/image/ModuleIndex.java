package dev.bpftwin.kernels.internal.image;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Which modules have which names, searched where it lies. It is a sorted array of words, each with 48 bits of a hash of
 * a name and its kind, and 16 of a module's number. A chance match would only load a module for nothing.
 */
final class ModuleIndex {
    static final int MAX_MODULES = 1 << 16;
    /** The kind of a name in a module's symbol table; the others are those of BTF. */
    static final String SYMBOL = "symbol";
    /** The kind of a name by which {@code modprobe} knows a module. */
    static final String ALIAS = "alias";

    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    private final LongBuffer words;

    ModuleIndex(ByteBuffer file) {
        words = file.asLongBuffer();
    }

    static long word(String kind, String name, int module) {
        long hash = FNV_OFFSET ^ kind.hashCode();
        for (int i = 0; i < name.length(); i++) {
            hash = (hash * FNV_PRIME) ^ name.charAt(i);
        }
        return (hash * FNV_PRIME * MAX_MODULES) | module;
    }

    static byte[] encode(LongStream words) {
        long[] sorted = words.sorted().toArray();
        ByteBuffer file = ByteBuffer.allocate(sorted.length * Long.BYTES);
        file.asLongBuffer().put(sorted);
        return file.array();
    }

    /** Returns the numbers of the modules that have a name. */
    IntStream modules(String kind, String name) {
        long first = word(kind, name, 0);
        int low = 0;
        int high = words.limit();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (words.get(middle) < first) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return IntStream.range(low, words.limit())
                .mapToLong(words::get)
                .takeWhile(word -> (word & -MAX_MODULES) == first)
                .mapToInt(word -> (int) (word - first))
                .distinct();
    }
}
