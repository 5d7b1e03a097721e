package dev.bpftwin.btf;

import java.util.function.ToIntFunction;

/** Encodes one type as the 32-bit words that {@link TypeDecoder} reads. */
final class TypeEncoder {
    private final BtfType type;
    private final ToIntFunction<String> strings;
    private int[] words = new int[0];
    private int next;

    private TypeEncoder(BtfType type, ToIntFunction<String> strings) {
        this.type = type;
        this.strings = strings;
    }

    static int[] encode(BtfType type, ToIntFunction<String> strings) {
        TypeEncoder encoder = new TypeEncoder(type, strings);
        encoder.write();
        return encoder.words;
    }

    private void write() {
        if (type instanceof BtfType.Int t) {
            header(0, false, t.size());
            put((t.encoding() << 24) | (t.bitOffset() << 16) | t.bits());
        } else if (type instanceof BtfType.FloatType t) {
            header(0, false, t.size());
        } else if (type instanceof BtfType.Pointer t) {
            header(0, false, t.target());
        } else if (type instanceof BtfType.Array t) {
            header(0, false, 0);
            put(t.element(), t.indexType(), t.length());
        } else if (type instanceof BtfType.Composite t) {
            header(t.members().size(), t.members().stream().anyMatch(m -> m.bitfieldSize() != 0), t.size());
            t.members().forEach(m -> put(name(m.name()), m.type(), (m.bitfieldSize() << 24) | m.bitOffset()));
        } else if (type instanceof BtfType.Enumeration t) {
            header(t.values().size(), t.signed(), t.size());
            t.values().forEach(this::enumerator);
        } else if (type instanceof BtfType.Forward t) {
            header(0, t.union(), 0);
        } else if (type instanceof BtfType.Modifier t) {
            header(0, t.attribute(), t.target());
        } else if (type instanceof BtfType.Func t) {
            header(t.linkage(), false, t.prototype());
        } else if (type instanceof BtfType.Prototype t) {
            header(t.parameters().size(), false, t.returnType());
            t.parameters().forEach(p -> put(name(p.name()), p.type()));
        } else if (type instanceof BtfType.Variable t) {
            header(0, false, t.type());
            put(t.linkage());
        } else if (type instanceof BtfType.Section t) {
            header(t.entries().size(), false, t.size());
            t.entries().forEach(e -> put(e.type(), e.offset(), e.size()));
        } else if (type instanceof BtfType.DeclTag t) {
            header(0, t.attribute(), t.target());
            put(t.component());
        } else {
            throw new IllegalArgumentException("void is type 0, and is never written");
        }
    }

    private void enumerator(BtfType.Enumerator value) {
        put(name(value.name()), (int) value.value());
        if (type.kind() == BtfKind.ENUM64) {
            put((int) (value.value() >>> 32));
        }
    }

    private void header(int items, boolean flag, int sizeOrType) {
        words = new int[(TypeDecoder.HEADER_BYTES + type.kind().trailingBytes(items)) / Integer.BYTES];
        put(name(type.name()), (flag ? Integer.MIN_VALUE : 0) | (type.kind().number() << 24) | items, sizeOrType);
    }

    private int name(String name) {
        return strings.applyAsInt(name);
    }

    private void put(int... values) {
        System.arraycopy(values, 0, words, next, values.length);
        next += values.length;
    }
}
