package dev.bpftwin.kernels.internal.image;

import dev.bpftwin.kernel.KernelSymbols;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An image's symbols as the cache keeps them, searched where they lie so that a short run builds no index. The file has
 * their count; where each starts, and where the last ends; then each one's address and name, in the order of the names.
 */
final class SortedSymbols implements KernelSymbols {
    private final ByteBuffer data;

    SortedSymbols(ByteBuffer data) {
        this.data = data;
    }

    static byte[] encode(Map<String, Long> addresses) {
        List<Map.Entry<String, Long>> symbols =
                addresses.entrySet().stream().sorted(Map.Entry.comparingByKey()).toList();
        int start = (symbols.size() + 2) * Integer.BYTES;
        byte[] bytes = new byte
                [start
                        + symbols.stream()
                                .mapToInt(symbol -> Long.BYTES + symbol.getKey().length())
                                .sum()];
        ByteBuffer index = ByteBuffer.wrap(bytes).putInt(symbols.size()).putInt(start);
        ByteBuffer records = ByteBuffer.wrap(bytes).position(start);
        for (Map.Entry<String, Long> symbol : symbols) {
            records.putLong(symbol.getValue()).put(symbol.getKey().getBytes(StandardCharsets.ISO_8859_1));
            index.putInt(records.position());
        }
        return bytes;
    }

    @Override
    public OptionalLong address(String name) {
        int low = 0;
        int high = data.getInt(0);
        while (low < high) {
            int middle = (low + high) >>> 1;
            int order = name(middle).compareTo(name);
            if (order == 0) {
                return OptionalLong.of(data.getLong(start(middle)));
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return OptionalLong.empty();
    }

    @Override
    public Stream<String> names() {
        return IntStream.range(0, data.getInt(0)).mapToObj(this::name);
    }

    private String name(int symbol) {
        byte[] name = new byte[start(symbol + 1) - start(symbol) - Long.BYTES];
        data.get(start(symbol) + Long.BYTES, name);
        return new String(name, StandardCharsets.ISO_8859_1);
    }

    private int start(int symbol) {
        return data.getInt((symbol + 1) * Integer.BYTES);
    }
}
