package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.kernel.KernelSymbols;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The names of a kernel's symbols as sorted lines, which are searched where they lie. A twin keeps no address. */
final class StoredSymbols implements KernelSymbols {
    /** Where the kernel's text starts on x86-64, unless it is moved. */
    private static final long SOME_ADDRESS = 0xffff_ffff_8100_0000L;

    /** The padding before each function, which would double the table. */
    private static final String PADDING = "__pfx_";

    private final byte[] lines;

    StoredSymbols(byte[] lines) {
        this.lines = lines;
    }

    static Optional<byte[]> encode(KernelSymbols symbols) {
        List<String> names = symbols.names()
                .filter(name -> !name.startsWith(PADDING))
                .sorted()
                .distinct()
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(String.join("\n", names).getBytes(StandardCharsets.ISO_8859_1));
    }

    @Override
    public OptionalLong address(String name) {
        byte[] wanted = name.getBytes(StandardCharsets.UTF_8);
        int low = 0;
        int high = lines.length;
        while (low < high) {
            int start = (low + high) >>> 1;
            int end = start;
            while (start > low && lines[start - 1] != '\n') {
                start--;
            }
            while (end < high && lines[end] != '\n') {
                end++;
            }
            int order = Arrays.compareUnsigned(lines, start, end, wanted, 0, wanted.length);
            if (order == 0) {
                return OptionalLong.of(SOME_ADDRESS);
            } else if (order < 0) {
                low = end + 1;
            } else {
                high = start;
            }
        }
        return OptionalLong.empty();
    }
}
