package dev.bpftwin.btf;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes BTF, from nothing or by changing a blob. It checks nothing, so it can write what a kernel would refuse. */
public final class BtfBuilder {
    private static final int HEADER_BYTES = 24;

    private final @Nullable Btf original;
    private final int originalStringBytes;
    // Every field of a type is a 32-bit word, so words are all that it takes to change the byte order.
    private final List<int[]> types = new ArrayList<>();
    private final ByteArrayOutputStream strings = new ByteArrayOutputStream();
    private final Map<String, Integer> stringOffsets = new HashMap<>(Map.of("", 0));

    /** Starts with no types. */
    public BtfBuilder() {
        original = null;
        originalStringBytes = 0;
        strings.write(0);
    }

    /**
     * Starts with a blob's types and strings, which keep their ids and offsets.
     *
     * @throws IllegalArgumentException if the blob is split from another
     */
    public BtfBuilder(Btf original) {
        if (original.firstId() != 1) {
            throw new IllegalArgumentException("split BTF cannot be rewritten");
        }
        this.original = original;
        ByteBuffer data = ByteBuffer.wrap(original.bytes()).order(original.byteOrder());
        int header = data.getInt(4);
        originalStringBytes = data.getInt(20);
        strings.write(data.array(), header + data.getInt(16), originalStringBytes);
        IntBuffer in = data.position(header + data.getInt(8)).asIntBuffer();
        for (int id = 1; id < original.typeCount(); id++) {
            int trailing = original.kind(id).trailingBytes(TypeDecoder.itemCount(in.get(in.position() + 1)));
            int[] words = new int[(TypeDecoder.HEADER_BYTES + trailing) / Integer.BYTES];
            in.get(words);
            types.add(words);
        }
    }

    /** Appends a type, and returns its id. */
    public int add(BtfType type) {
        types.add(TypeEncoder.encode(type, this::string));
        return types.size();
    }

    /** Replaces the type with an id. */
    public void set(int id, BtfType type) {
        rememberNames(types.get(id - 1));
        types.set(id - 1, TypeEncoder.encode(type, this::string));
    }

    /** Lets a replacement share the strings of the type it replaces, without indexing all of the original's. */
    private void rememberNames(int[] words) {
        rememberName(words[0]);
        int kind = TypeDecoder.kindNumber(words[1]);
        int items = TypeDecoder.itemCount(words[1]);
        if (words.length > 3 && items > 0 && kind != BtfKind.DATASEC.number()) {
            int stride = Math.max(1, (words.length - 3) / items);
            for (int at = 3; at < words.length; at += stride) {
                rememberName(words[at]);
            }
        }
    }

    private void rememberName(int offset) {
        if (original != null && offset > 0 && offset < originalStringBytes) {
            stringOffsets.putIfAbsent(original.string(offset), offset);
        }
    }

    /** Returns the offset of a string, adding it if need be. Line info names its files and lines this way. */
    public int string(String text) {
        return stringOffsets.computeIfAbsent(text, added -> {
            int offset = strings.size();
            strings.writeBytes(added.getBytes(StandardCharsets.UTF_8));
            strings.write(0);
            return offset;
        });
    }

    /** Returns the blob in a byte order. */
    public byte[] bytes(ByteOrder order) {
        int typeBytes = 0;
        for (int[] words : types) {
            typeBytes += words.length * Integer.BYTES;
        }
        ByteBuffer out =
                ByteBuffer.allocate(HEADER_BYTES + typeBytes + strings.size()).order(order);
        out.putShort((short) 0xeb9f).put((byte) 1).put((byte) 0).putInt(HEADER_BYTES);
        out.putInt(0).putInt(typeBytes).putInt(typeBytes).putInt(strings.size());
        IntBuffer typeWords = out.asIntBuffer();
        types.forEach(typeWords::put);
        return out.put(HEADER_BYTES + typeBytes, strings.toByteArray()).array();
    }

    /** Returns the types so far, in the original's byte order, or little-endian if there was no original. */
    public Btf build() {
        return Btf.parse(bytes(original == null ? ByteOrder.LITTLE_ENDIAN : original.byteOrder()));
    }
}
