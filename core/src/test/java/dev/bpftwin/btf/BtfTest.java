package dev.bpftwin.btf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BtfTest {
    @Test
    void aNameIsFoundAlikeBeforeAndAfterTheIndexIsBuilt() {
        BtfBuilder builder = new BtfBuilder();
        builder.add(new BtfType.FloatType("", 8));
        builder.add(new BtfType.Forward("twice", false));
        int first = builder.add(new BtfType.FloatType("twice", 8));
        builder.add(new BtfType.FloatType("twice", 4));
        Btf btf = builder.build();
        for (int round = 0; round < 3; round++) {
            assertThat(btf.find("twice", BtfKind.FLOAT)).hasValue(first);
            assertThat(btf.find("twice", BtfKind.INT)).isEmpty();
        }
        assertThat(builder.build().find("", BtfKind.FLOAT)).isEqualTo(btf.find("", BtfKind.FLOAT));
    }

    @Test
    void aLongStringIsKeptOnceHoweverOftenItIsNamed() {
        BtfBuilder builder = new BtfBuilder();
        String text = "a".repeat(2 << 20);
        int offset = builder.string(text);
        Btf btf = builder.build();
        assertThat(btf.string(offset)).isEqualTo(text).isSameAs(btf.string(offset));
    }

    @Test
    void everySuffixOfALongStringWouldFillTheHeapAndIsRefused() {
        BtfBuilder builder = new BtfBuilder();
        int offset = builder.string("a".repeat(100_000));
        Btf btf = builder.build();
        assertThat(btf.string(offset + 1)).hasSize(99_999);
        assertThatThrownBy(() -> IntStream.range(offset, offset + 100).forEach(btf::string))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("overlap");
    }
}
