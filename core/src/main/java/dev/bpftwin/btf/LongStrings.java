package dev.bpftwin.btf;

import dev.bpftwin.kernel.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** Decodes each long string of a blob once. Otherwise a small file could fill the heap by naming one again and again. */
final class LongStrings {
    /** A string of more bytes than this is long. */
    static final int LENGTH = 256;

    /** No tool starts one string inside another, but the format allows it. */
    private static final int MAX_OVERLAP = 1 << 20;

    private final byte[] bytes;
    private final Map<Integer, String> decoded = new HashMap<>();
    private long allowance;

    LongStrings(byte[] bytes, int stringBytes) {
        this.bytes = bytes;
        allowance = (long) stringBytes + MAX_OVERLAP;
    }

    synchronized String at(int start) {
        return decoded.computeIfAbsent(start, this::decode);
    }

    private String decode(int start) {
        int end = start;
        while (bytes[end] != 0) {
            if (++end - start > allowance) {
                throw new BadInputException("long BTF strings overlap by more than 1 MiB");
            }
        }
        allowance -= end - start;
        return new String(bytes, start, end - start, StandardCharsets.UTF_8);
    }
}
