package dev.bpftwin.junit;

import static dev.bpftwin.junit.Fixtures.EXIT;
import static dev.bpftwin.junit.Fixtures.program;
import static dev.bpftwin.junit.Fixtures.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.Outcome;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Function;

/** A log at every size of buffer, on real kernels and on their models. */
class LogBufferTest {
    private static final int OLD_MINIMUM = 128;
    /** The one load whose own errno comes before that of a full log, on an older kernel. */
    private static final int BAD_BTF = 3;

    private static List<Function<LogRequest, Outcome>> loads(Kernel kernel) {
        BtfBuilder types = new BtfBuilder();
        types.add(new BtfType.Pointer(types.add(new BtfType.Int("int", 4, 0, 0, 32))));
        byte[] good = types.bytes(ByteOrder.LITTLE_ENDIAN);
        types.add(new BtfType.Pointer(99));
        byte[] bad = types.bytes(ByteOrder.LITTLE_ENDIAN);
        return List.of(
                log -> kernel.loadProgram(program(set(0, 1), EXIT).log(log).build()),
                log -> kernel.loadProgram(program(set(1, 1), EXIT).log(log).build()),
                log -> kernel.loadBtf(good, log),
                log -> kernel.loadBtf(bad, log));
    }

    private static Outcome closed(Outcome outcome) {
        outcome.close();
        return outcome;
    }

    @KernelTest({"host", Fixtures.VM_6_18, "model:6.12", "model:6.18"})
    void shortBufferKeepsTheEndOrTheStart(Kernel kernel) {
        assumeTrue(kernel.facts().version().compareTo(new KernelVersion(6, 4, 0)) >= 0, "logs rotate from Linux 6.4");
        for (Function<LogRequest, Outcome> load : loads(kernel)) {
            Outcome whole = closed(load.apply(LogRequest.level(2)));
            String text = whole.log().text();
            assertThat(text).hasSizeGreaterThan(100);
            for (int size = 1; size <= text.length() + 2; size++) {
                int kept = Math.min(size - 1, text.length());
                Outcome rotated = closed(load.apply(new LogRequest(2, size)));
                Outcome fixed = closed(load.apply(new LogRequest(2 | LogRequest.FIXED, size)));
                assertThat(rotated.log().text()).isEqualTo(text.substring(text.length() - kept));
                assertThat(fixed.log().text()).isEqualTo(text.substring(0, kept));
                for (Outcome outcome : List.of(rotated, fixed)) {
                    assertThat(outcome.errno())
                            .as("%d bytes", size)
                            .isEqualTo(kept < text.length() ? Errno.ENOSPC : whole.errno());
                    assertThat(outcome.log().trueSize()).isEqualTo(text.length() + 1);
                }
            }
        }
    }

    @KernelTest({Fixtures.VM_6_1, "model:6.1"})
    void olderKernelKeepsTheStartAndGivesNoSize(Kernel kernel) {
        List<Function<LogRequest, Outcome>> loads = loads(kernel);
        for (int i = 0; i < loads.size(); i++) {
            Function<LogRequest, Outcome> load = loads.get(i);
            Outcome whole = closed(load.apply(LogRequest.level(2)));
            String text = whole.log().text();
            assertThat(text).hasSizeGreaterThan(OLD_MINIMUM);
            for (int size = 1; size <= text.length() + 2; size++) {
                Outcome outcome = closed(load.apply(new LogRequest(2, size)));
                int errno = size <= text.length() + 1 && i != BAD_BTF ? Errno.ENOSPC : whole.errno();
                assertThat(outcome.errno()).as("%d bytes", size).isEqualTo(size < OLD_MINIMUM ? Errno.EINVAL : errno);
                assertThat(outcome.log().text())
                        .isEqualTo(size < OLD_MINIMUM ? "" : text.substring(0, Math.min(size - 1, text.length())));
                assertThat(outcome.log().trueSize()).isZero();
            }
        }
    }
}
