package dev.bpftwin.kernels.internal.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;

/**
 * Decodes the symbol tables in a kernel's read-only data, which nothing points to in a stripped image.
 *
 * <p>Names are strings of tokens. The tables lie in this order: the count, the names, a marker for every 256th name,
 * (in 6.1 and 6.2: three bytes for each name), the 256 tokens, and the tokens' offsets. The tokens are found first,
 * since the digits stand for themselves. The addresses lie before or after all this, in one of several encodings;
 * the right one is that which puts them in order, with {@code _stext} at the start of the text.
 */
final class Kallsyms {
    private static final String DIGITS = String.join("\0", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "");
    private static final int TOKENS = 256;
    private static final int NAMES_PER_MARKER = 256;
    private static final int MAX_SYMBOLS = 1 << 21;
    private static final int MAX_NAME_BYTES = 1024;
    private static final int MAX_TEXT_BYTES = 96 << 20;
    private static final int MAX_TOKEN_CANDIDATES = 64;
    private static final int MAX_COUNT_CANDIDATES = 100_000;

    private final byte[] bytes;
    private final ByteBuffer data;
    private final long dataAddress;

    private record Tokens(int start, int index) {}

    private record Names(int countAt, int count, int start, int alignment) {}

    private Kallsyms(byte[] rodata, long address) {
        bytes = rodata;
        data = ByteBuffer.wrap(rodata).order(ByteOrder.LITTLE_ENDIAN);
        dataAddress = address;
    }

    /** Returns the first address of each name, unless there are no tables of a known layout. */
    static Optional<Map<String, Long>> decode(byte[] rodata, long rodataAddress, long textAddress) {
        Kallsyms tables = new Kallsyms(rodata, rodataAddress);
        try {
            return tables.findTokens()
                    .flatMap(tokens ->
                            tables.findNames(tokens).flatMap(names -> tables.list(tokens, names, textAddress)));
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    private Optional<Tokens> findTokens() {
        int digits = -1;
        for (int tried = 0; tried < MAX_TOKEN_CANDIDATES; tried++) {
            digits = Vmlinux.find(bytes, DIGITS, digits + 1);
            if (digits < 0) {
                break;
            }
            int end = digits;
            for (int token = '0'; token < TOKENS && end < bytes.length; end++) {
                token += bytes[end] == 0 ? 1 : 0;
            }
            for (int index : new int[] {align(end, 8), align(end, 4)}) {
                if (index + (2 * TOKENS) <= bytes.length
                        && tokenOffset(index, 0) == 0
                        && tokenOffset(index, '9') - tokenOffset(index, '0') == 2 * 9
                        && tokenOffset(index, '0') <= digits) {
                    return Optional.of(new Tokens(digits - tokenOffset(index, '0'), index));
                }
            }
        }
        return Optional.empty();
    }

    private int tokenOffset(int index, int token) {
        return data.getChar(index + (2 * token));
    }

    /** Looks backwards for a count that the markers agree with. */
    private Optional<Names> findNames(Tokens tokens) {
        int tried = 0;
        for (int at = (tokens.start & -4) - 8; at >= 0 && tried < MAX_COUNT_CANDIDATES; at -= 4) {
            int count = data.getInt(at);
            if (count <= NAMES_PER_MARKER || count > MAX_SYMBOLS || count > (tokens.start - at) / 2) {
                continue;
            }
            tried++;
            for (int alignment : new int[] {8, 4}) {
                Names names = new Names(at, count, at + alignment, alignment);
                int markerBytes = align(align(count, NAMES_PER_MARKER) / NAMES_PER_MARKER * 4, alignment);
                int markers = tokens.start - markerBytes;
                if (markersFit(names, markers) || markersFit(names, markers - align(3 * count, alignment))) {
                    return Optional.of(names);
                }
            }
        }
        return Optional.empty();
    }

    private boolean markersFit(Names names, int markers) {
        if (markers <= names.start || data.getInt(markers) != 0) {
            return false;
        }
        int at = names.start;
        for (int i = 0; i < names.count && at < markers; i++) {
            if (i % NAMES_PER_MARKER == 0 && data.getInt(markers + (i / NAMES_PER_MARKER * 4)) != at - names.start) {
                return false;
            }
            at = nameEnd(at);
        }
        return align(at, names.alignment) == markers;
    }

    private int nameStart(int at) {
        return at + (bytes[at] < 0 ? 2 : 1);
    }

    private int nameEnd(int at) {
        return nameStart(at) + (bytes[at] < 0 ? (bytes[at] & 0x7f) | ((bytes[at + 1] & 0xff) << 7) : bytes[at]);
    }

    private Optional<Map<String, Long>> list(Tokens tokens, Names names, long textAddress) {
        List<String> symbols = new ArrayList<>(names.count);
        StringBuilder name = new StringBuilder();
        int total = 0;
        for (int at = names.start; symbols.size() < names.count; at = nameEnd(at)) {
            name.setLength(0);
            for (int i = nameStart(at); i < nameEnd(at); i++) {
                for (int c = tokens.start + tokenOffset(tokens.index, bytes[i] & 0xff); bytes[c] != 0; c++) {
                    if (name.append((char) (bytes[c] & 0xff)).length() > MAX_NAME_BYTES || ++total > MAX_TEXT_BYTES) {
                        return Optional.empty();
                    }
                }
            }
            symbols.add(name.toString());
        }
        int text = symbols.indexOf("T_stext");
        return encodings(tokens, names).stream()
                .filter(address -> text >= 0 && address.applyAsLong(text) == textAddress)
                .filter(address -> isSorted(address, names.count))
                .findFirst()
                .map(address -> byName(symbols, address));
    }

    private List<IntToLongFunction> encodings(Tokens tokens, Names names) {
        List<IntToLongFunction> encodings = new ArrayList<>();
        int tableBytes = align(4 * names.count, 8);
        int after = tokens.index + (2 * TOKENS);
        for (int table : new int[] {after, names.countAt - Long.BYTES - tableBytes}) {
            if (table >= 0 && table + tableBytes + Long.BYTES <= bytes.length) {
                long base = data.getLong(table + tableBytes);
                encodings.add(i -> base + Integer.toUnsignedLong(data.getInt(table + (4 * i))));
                encodings.add(i -> {
                    // Per-CPU symbols are absolute, and the others count down.
                    int value = data.getInt(table + (4 * i));
                    return value >= 0 ? value : base - 1 - value;
                });
                encodings.add(i -> dataAddress + table + (4L * i) + data.getInt(table + (4 * i)));
            }
        }
        return encodings;
    }

    private static boolean isSorted(IntToLongFunction address, int count) {
        for (int i = 1; i < count; i++) {
            if (Long.compareUnsigned(address.applyAsLong(i - 1), address.applyAsLong(i)) > 0) {
                return false;
            }
        }
        return true;
    }

    /** Each symbol starts with a letter for its type. */
    private static Map<String, Long> byName(List<String> symbols, IntToLongFunction address) {
        Map<String, Long> addresses = new HashMap<>();
        for (int i = 0; i < symbols.size(); i++) {
            if (symbols.get(i).length() > 1) {
                addresses.putIfAbsent(symbols.get(i).substring(1), address.applyAsLong(i));
            }
        }
        return addresses;
    }

    private static int align(int value, int alignment) {
        return (value + alignment - 1) & -alignment;
    }
}
