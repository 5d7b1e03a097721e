package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.host.Hook;
import dev.bpftwin.host.internal.ElfSymbols;
import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be told of a hook without attaching to it. */
class HookTest {
    @TempDir
    Path folder;

    @Test
    void senselessHooksAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Hook.tracepoint("..", "x"));
        assertThatIllegalArgumentException().isThrownBy(() -> Hook.xdp("lo").withCookie(1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Hook.rawTracepoint("x").onReturn());
        assertThatIllegalArgumentException().isThrownBy(() -> Hook.kprobe("x").inProcess(1));
        assertThatIllegalArgumentException().isThrownBy(() -> Hook.processIterator(0));
    }

    /** Links a program at a fixed address, so that an address is not an offset. */
    private Path executable() throws IOException {
        Path source = Files.writeString(folder.resolve("sample.c"), """
                __asm__(".text; .type marked, @function; marked: .ascii \\"MARK\\"");
                int data;
                int main(void) { return data; }
                """);
        Path program = folder.resolve("sample");
        assumeTrue(System.getProperty("os.name").equals("Linux"), "needs a compiler for Linux");
        Tools.run(Tools.program("gcc"), "-no-pie", source, "-o", program);
        return program;
    }

    @Test
    void aSymbolLeadsToItsBytes() throws IOException {
        Path program = executable();
        int offset = (int) ElfSymbols.offsetOf(program, "marked");
        assertThat(Arrays.copyOfRange(Files.readAllBytes(program), offset, offset + 4))
                .containsExactly('M', 'A', 'R', 'K');
        assertThatThrownBy(() -> ElfSymbols.offsetOf(program, "data"))
                .isInstanceOf(BadInputException.class)
                .hasMessage(program + ": no function is named data");
    }

    @Test
    void aDamagedFileIsBadInput() throws IOException {
        byte[] whole = Files.readAllBytes(executable());
        Path file = folder.resolve("damaged");
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 300; round++) {
            byte[] damaged = Arrays.copyOf(whole, round % 10 == 0 ? random.nextInt(whole.length) + 1 : whole.length);
            for (int i = 0; i < 60; i++) {
                // The tables are at the end.
                damaged[damaged.length - 1 - random.nextInt(Math.min(damaged.length, 3_000))] = (byte) random.nextInt();
            }
            Files.write(file, damaged);
            Throwable failure = catchThrowable(() -> ElfSymbols.offsetOf(file, "marked"));
            if (failure != null) {
                assertThat(failure).isInstanceOf(BadInputException.class).hasMessageStartingWith(file + ": ");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
