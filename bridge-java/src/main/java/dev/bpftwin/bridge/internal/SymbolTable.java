package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelSymbols;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** An index over text in the form of {@code /proc/kallsyms}. It makes no object for each of the many symbols. */
public final class SymbolTable implements KernelSymbols {
    private static final int ADDRESS_DIGITS = 16;
    private static final int NAME_COLUMN = ADDRESS_DIGITS + " T ".length();

    private final byte[] text;
    /** Open addressing: where a name starts in the text, or 0. */
    private final int[] slots;

    /** Indexes the text, which the caller must not change later. */
    public SymbolTable(byte[] text) {
        this.text = text;
        slots = new int[Integer.highestOneBit((text.length / NAME_COLUMN) + 1) * 2];
        int line = 0;
        while (line + NAME_COLUMN < text.length) {
            int name = line + NAME_COLUMN;
            int end = nameEnd(name);
            int slot = slotOf(text, name, end);
            if (slots[slot] == 0) {
                slots[slot] = name;
            }
            while (end < text.length && text[end] != '\n') {
                end++;
            }
            line = end + 1;
        }
    }

    @Override
    public OptionalLong address(String name) {
        byte[] wanted = name.getBytes(StandardCharsets.UTF_8);
        int found = slots[slotOf(wanted, 0, wanted.length)];
        if (found == 0) {
            return OptionalLong.empty();
        }
        long address = 0;
        for (int i = 0; i < ADDRESS_DIGITS; i++) {
            address = (address << 4) | (Character.digit(text[found - NAME_COLUMN + i], 16) & 0xf);
        }
        return OptionalLong.of(address);
    }

    /** Leaves out the code that the kernel makes as it runs, such as that of other BPF programs. */
    @Override
    public Stream<String> names() {
        return new String(text, StandardCharsets.ISO_8859_1)
                .lines()
                .filter(line ->
                        line.length() > NAME_COLUMN && !line.endsWith("[bpf]") && !line.contains("[__builtin__"))
                .map(line -> line.substring(NAME_COLUMN).split("\t", 2)[0]);
    }

    private int slotOf(byte[] name, int from, int to) {
        int hash = 0;
        for (int i = from; i < to; i++) {
            hash = (hash ^ name[i]) * 0x01000193;
        }
        int slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
        while (slots[slot] != 0 && !Arrays.equals(text, slots[slot], nameEnd(slots[slot]), name, from, to)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private int nameEnd(int start) {
        int end = start;
        while (end < text.length && text[end] > ' ') {
            end++;
        }
        return end;
    }
}
