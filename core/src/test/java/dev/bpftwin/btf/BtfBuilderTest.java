package dev.bpftwin.btf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BtfBuilderTest {
    private static final List<BtfType> EVERY_KIND = List.of(
            new BtfType.Int("int", 4, BtfType.Int.SIGNED, 1, 31),
            new BtfType.FloatType("double", 8),
            new BtfType.Pointer(1),
            new BtfType.Array(2, 1, 7),
            new BtfType.Composite(
                    BtfKind.STRUCT,
                    "s___v2",
                    8,
                    List.of(new BtfType.Member("a", 1, 0, 0), new BtfType.Member("b", 1, 35, 3))),
            new BtfType.Composite(BtfKind.UNION, "", 4, List.of(new BtfType.Member("a", 1, 0, 0))),
            new BtfType.Enumeration(BtfKind.ENUM, "e", 4, true, List.of(new BtfType.Enumerator("MINUS", -1))),
            new BtfType.Enumeration(
                    BtfKind.ENUM64, "w", 8, false, List.of(new BtfType.Enumerator("FAR", (5L << 32) + 6))),
            new BtfType.Forward("later__", true),
            new BtfType.Modifier(BtfKind.TYPEDEF, "t", 1, false),
            new BtfType.Modifier(BtfKind.TYPE_TAG, "user", 1, true),
            new BtfType.Prototype(1, List.of(new BtfType.Parameter("x", 3))),
            new BtfType.Func("f", 12, BtfType.Func.GLOBAL),
            new BtfType.Variable("v", 1, BtfType.Func.EXTERN),
            new BtfType.Section(".data", 8, List.of(new BtfType.SectionEntry(14, 4, 4))),
            new BtfType.DeclTag("note", 13, 0, false));

    private static BtfBuilder everyKind() {
        BtfBuilder builder = new BtfBuilder();
        EVERY_KIND.forEach(builder::add);
        return builder;
    }

    @Test
    void whatIsWrittenIsReadBackInEitherByteOrder() {
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            Btf btf = Btf.parse(everyKind().bytes(order));
            assertThat(btf.byteOrder()).isEqualTo(order);
            assertThat(IntStream.range(1, btf.typeCount()).mapToObj(btf::type)).containsExactlyElementsOf(EVERY_KIND);
        }
    }

    @Test
    void replacingEachTypeWithItselfChangesNoByte() {
        Btf original = everyKind().build();
        BtfBuilder copy = new BtfBuilder(original);
        IntStream.range(1, original.typeCount()).forEach(id -> copy.set(id, original.type(id)));
        assertThat(copy.build().bytes()).isEqualTo(original.bytes());
    }

    @Test
    void stringsWithThreeUnderscoresAreFoundAtAnyAlignment() {
        BtfBuilder builder = everyKind();
        List.of("___", "ab___", "___c", "d__e__f", "g____h").forEach(builder::string);
        assertThat(builder.build().stringsWithTripleUnderscore())
                .containsExactly("s___v2", "___", "ab___", "___c", "g____h");
    }
}
