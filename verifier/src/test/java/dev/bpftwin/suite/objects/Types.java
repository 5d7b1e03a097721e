package dev.bpftwin.suite.objects;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.nio.ByteOrder;
import java.util.List;

/** Short ways to write types. The first two are always an int and a long. */
final class Types {
    static final int INT = 1;
    static final int LONG = 2;

    final BtfBuilder builder = new BtfBuilder();

    Types() {
        add(new BtfType.Int("int", 4, BtfType.Int.SIGNED, 0, 32));
        add(new BtfType.Int("long", 8, BtfType.Int.SIGNED, 0, 64));
    }

    int add(BtfType type) {
        return builder.add(type);
    }

    int struct(String name, int size, BtfType.Member... members) {
        return add(new BtfType.Composite(BtfKind.STRUCT, name, size, List.of(members)));
    }

    static BtfType.Member member(String name, int type, int byteOffset) {
        return new BtfType.Member(name, type, byteOffset * 8, 0);
    }

    int modifier(BtfKind kind, String name, int target) {
        return add(new BtfType.Modifier(kind, name, target, false));
    }

    int pointer(int target) {
        return add(new BtfType.Pointer(target));
    }

    int array(int element, int length) {
        return add(new BtfType.Array(element, INT, length));
    }

    int function(String name, int linkage, int result, BtfType.Parameter... parameters) {
        return add(new BtfType.Func(name, add(new BtfType.Prototype(result, List.of(parameters))), linkage));
    }

    byte[] bytes() {
        return builder.bytes(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns valid BTF with a type of every kind. */
    static byte[] everyKind() {
        Types types = new Types();
        int colour = types.add(
                new BtfType.Enumeration(BtfKind.ENUM, "colour", 1, true, List.of(new BtfType.Enumerator("RED", -1))));
        int wide = types.add(
                new BtfType.Enumeration(BtfKind.ENUM64, "", 8, false, List.of(new BtfType.Enumerator("ALL", -1))));
        int real = types.add(new BtfType.FloatType("double", 8));
        int early = types.add(new BtfType.Variable("early", LONG, BtfType.Func.STATIC));
        int constant = types.modifier(BtfKind.CONST, "", types.modifier(BtfKind.TYPEDEF, "word", INT));
        int opaque = types.pointer(types.modifier(BtfKind.TYPE_TAG, "user", types.add(new BtfType.Forward("f", true))));
        int either = types.add(
                new BtfType.Composite(BtfKind.UNION, "", 8, List.of(member("r", real, 0), member("w", wide, 0))));
        int bits = types.struct(
                "bits",
                8,
                new BtfType.Member("a", constant, 0, 3),
                new BtfType.Member("c", colour, 8, 2),
                member("d", colour, 4));
        int row = types.array(types.modifier(BtfKind.VOLATILE, "", bits), 2);
        int next = types.pointer(row + 2);
        int node = types.struct(
                "node",
                48,
                member("next", next, 0),
                member("", either, 8),
                member("row", row, 16),
                member("o", opaque, 32),
                member("n", INT, 44));
        int restricted = types.modifier(BtfKind.RESTRICT, "", next);
        int visit = types.function(
                "visit",
                BtfType.Func.GLOBAL,
                INT,
                new BtfType.Parameter("n", restricted),
                new BtfType.Parameter("", 0));
        types.add(new BtfType.DeclTag("arg:ctx", visit, 0, false));
        int tag = types.add(new BtfType.DeclTag("note", node, 4, false));
        types.add(new BtfType.Section(
                ".data", 56, List.of(new BtfType.SectionEntry(early, 0, 8), new BtfType.SectionEntry(tag + 2, 8, 48))));
        types.add(new BtfType.Variable("late", node, BtfType.Func.GLOBAL));
        return types.bytes();
    }
}
