package dev.bpftwin.btf;

import dev.bpftwin.btf.BtfType.Array;
import dev.bpftwin.btf.BtfType.Composite;
import dev.bpftwin.btf.BtfType.DeclTag;
import dev.bpftwin.btf.BtfType.Enumeration;
import dev.bpftwin.btf.BtfType.Enumerator;
import dev.bpftwin.btf.BtfType.FloatType;
import dev.bpftwin.btf.BtfType.Forward;
import dev.bpftwin.btf.BtfType.Func;
import dev.bpftwin.btf.BtfType.Int;
import dev.bpftwin.btf.BtfType.Member;
import dev.bpftwin.btf.BtfType.Modifier;
import dev.bpftwin.btf.BtfType.Parameter;
import dev.bpftwin.btf.BtfType.Pointer;
import dev.bpftwin.btf.BtfType.Prototype;
import dev.bpftwin.btf.BtfType.Section;
import dev.bpftwin.btf.BtfType.SectionEntry;
import dev.bpftwin.btf.BtfType.Variable;
import dev.bpftwin.btf.BtfType.VoidType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Decodes the type at one position of a blob whose bounds were already checked. */
final class TypeDecoder {
    static final int HEADER_BYTES = 12;

    private final Btf btf;
    private final ByteBuffer data;
    private final int start;

    TypeDecoder(Btf btf, ByteBuffer data, int start) {
        this.btf = btf;
        this.data = data;
        this.start = start;
    }

    static int kindNumber(int info) {
        return (info >>> 24) & 0x7f;
    }

    static int itemCount(int info) {
        return info & 0xffffff;
    }

    BtfType decode(BtfKind kind) {
        String name = name(start);
        int info = data.getInt(start + 4);
        int sizeOrType = data.getInt(start + 8);
        boolean flag = info < 0;
        int rest = start + HEADER_BYTES;
        return switch (kind) {
            case VOID -> new VoidType();
            case INT -> {
                int layout = data.getInt(rest);
                yield new Int(name, sizeOrType, (layout >>> 24) & 0xf, (layout >>> 16) & 0xff, layout & 0xff);
            }
            case FLOAT -> new FloatType(name, sizeOrType);
            case PTR -> new Pointer(sizeOrType);
            case ARRAY -> new Array(data.getInt(rest), data.getInt(rest + 4), data.getInt(rest + 8));
            case STRUCT, UNION -> new Composite(kind, name, sizeOrType, items(kind, at -> member(at, flag)));
            case ENUM, ENUM64 ->
                new Enumeration(kind, name, sizeOrType, flag, items(kind, at -> enumerator(kind, at, flag)));
            case FWD -> new Forward(name, flag);
            case TYPEDEF, VOLATILE, CONST, RESTRICT, TYPE_TAG -> new Modifier(kind, name, sizeOrType, flag);
            case FUNC -> new Func(name, sizeOrType, itemCount(info));
            case FUNC_PROTO ->
                new Prototype(sizeOrType, items(kind, at -> new Parameter(name(at), data.getInt(at + 4))));
            case VAR -> new Variable(name, sizeOrType, data.getInt(rest));
            case DATASEC -> new Section(name, sizeOrType, items(kind, this::sectionEntry));
            case DECL_TAG -> new DeclTag(name, sizeOrType, data.getInt(rest), flag);
        };
    }

    private <T> List<T> items(BtfKind kind, IntFunction<T> decodeAt) {
        int count = itemCount(data.getInt(start + 4));
        List<T> items = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            items.add(decodeAt.apply(start + HEADER_BYTES + kind.trailingBytes(i)));
        }
        return items;
    }

    private Member member(int at, boolean hasBitfieldSize) {
        int offset = data.getInt(at + 8);
        return hasBitfieldSize
                ? new Member(name(at), data.getInt(at + 4), offset & 0xffffff, offset >>> 24)
                : new Member(name(at), data.getInt(at + 4), offset, 0);
    }

    private Enumerator enumerator(BtfKind kind, int at, boolean signed) {
        int low = data.getInt(at + 4);
        if (kind == BtfKind.ENUM64) {
            return new Enumerator(name(at), ((long) data.getInt(at + 8) << 32) | Integer.toUnsignedLong(low));
        }
        return new Enumerator(name(at), signed ? low : Integer.toUnsignedLong(low));
    }

    private SectionEntry sectionEntry(int at) {
        return new SectionEntry(data.getInt(at), data.getInt(at + 4), data.getInt(at + 8));
    }

    private String name(int at) {
        return btf.string(data.getInt(at));
    }
}
