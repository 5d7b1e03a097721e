package dev.bpftwin.btf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void aFileIsReadWholeOrRefusedByName(@TempDir Path folder) throws IOException {
        BtfBuilder builder = new BtfBuilder();
        IntStream.range(0, 10_000).forEach(i -> builder.add(new BtfType.FloatType("f" + i, 8)));
        byte[] bytes = builder.build().bytes();
        Path file = folder.resolve("types.btf");
        assertThatThrownBy(() -> Btf.read(file)).hasMessage(file + ": no such file");
        assertThat(Btf.read(Files.write(file, bytes)).bytes()).isEqualTo(bytes);
        try (RandomAccessFile resized = new RandomAccessFile(file.toFile(), "rw")) {
            resized.setLength(100);
            assertThatThrownBy(() -> Btf.read(file)).hasMessage(file + ": BTF types reach past the end of the data");
            resized.setLength(65 << 20);
            assertThatThrownBy(() -> Btf.read(file)).hasMessage(file + ": larger than the limit of 64 MiB");
        }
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
