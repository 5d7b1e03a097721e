package dev.bpftwin.junit;

import static org.junit.jupiter.api.Assumptions.abort;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** What the tests on real kernels share. In CI, {@code ./test} fails if any test is skipped. */
public final class Fixtures {
    // Exact builds: a newer one may carry a backport that changes a log.
    public static final String VM_6_1 = "vm:debian/6.1.195";
    public static final String VM_6_12 = "vm:debian/6.12.122";
    public static final String VM_6_18 = "vm:debian/6.18.15";
    public static final Instruction EXIT = new Instruction(0x95, 0, 0, 0, 0);

    private Fixtures() {}

    /** Skips the test, with the reason, if a kernel cannot be had. */
    public static <T> T orSkip(Supplier<T> source) {
        try {
            return source.get();
        } catch (KernelUnavailableException e) {
            return abort(e.getMessage());
        }
    }

    public static Path example(String name) {
        return Path.of("..", "examples", name);
    }

    public static Instruction set(int register, int value) {
        return new Instruction(0xb7, register, 0, 0, value);
    }

    public static ProgramLoad.Builder program(Instruction... instructions) {
        return ProgramLoad.builder(ProgramType.SOCKET_FILTER, List.of(instructions));
    }

    /** Returns a loop, of which the verifier follows every round. */
    public static ProgramLoad.Builder loop(int rounds) {
        return program(set(0, 0), new Instruction(0x07, 0, 0, 0, 1), new Instruction(0xa5, 0, 0, -2, rounds), EXIT);
    }
}
