package dev.bpftwin.matrix.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.bisect.Bisect;
import dev.bpftwin.matrix.internal.twin.TwinFile;
import dev.bpftwin.verifier.Measurements;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
    private static final Map<String, Boolean> CHANGED = Map.of("NEGATION_KEEPS_RANGES", true, "CPU_V4", false);
    private static final Map<String, Integer> WITHHELD = Map.of(
            "program SK_MSG", Errno.EPERM, "map QUEUE", Errno.EPERM, "helper XDP bpf_xdp_adjust_meta", Errno.EINVAL);

    @TempDir
    static Path folder;

    private static final Vendor VENDOR = new Vendor();
    private static Twin twin;
    private static Path file;

    @BeforeAll
    static void takeSnapshot() {
        VENDOR.behaviours.putAll(CHANGED);
        VENDOR.departures = WITHHELD;
        VENDOR.fitStartsAt = "6.8.1";
        twin = VENDOR.snapshot();
        file = folder.resolve("vendor.twin");
        twin.write(file);
    }

    @Test
    void measuresWhatTheKernelDoesWhateverItIsCalled() {
        Measurements found = TwinFile.read(file).measurements();
        assertThat(found.behaviours()).containsAllEntriesOf(CHANGED).containsEntry("MAY_GOTO", true);
        assertThat(VENDOR.behaviours).containsAllEntriesOf(found.behaviours());
        assertThat(found.departures()).isEqualTo(WITHHELD);
    }

    @Test
    void whatOnlyARiskyWitnessShowsStaysUnknown() {
        assertThat(TwinFile.read(file).measurements().behaviours()).doesNotContainKey("BOUNDED_SOCKMAP");
    }

    @Test
    void theModelOfTheTwinRefusesWhatIsWithheld() {
        try (Kernel model = Target.parse("model:" + file).open()) {
            assertThat(load(model, ProgramType.SK_MSG, "r0 = 0\nexit").errno()).isEqualTo(Errno.EPERM);
            String call = "r2 = 0\ncall bpf_xdp_adjust_%s\nexit";
            assertThat(load(model, ProgramType.XDP, call.formatted("meta")).verdict())
                    .isEqualTo(Verdict.REJECTED);
            assertThat(load(model, ProgramType.XDP, call.formatted("head")).verdict())
                    .isEqualTo(Verdict.ACCEPTED);
        }
    }

    @Test
    void whatAKernelAddsIsUndecided() {
        Vendor generous = new Vendor();
        generous.departures = Map.of("helper SOCKET_FILTER bpf_xdp_adjust_meta", 0);
        try (Kernel model = generous.open(Caller.ROOT)) {
            assertThat(load(model, ProgramType.SOCKET_FILTER, "call bpf_xdp_adjust_meta\nexit")
                            .undecidedReason())
                    .hasValueSatisfying(reason -> assertThat(reason).contains("bpf_xdp_adjust_meta"));
        }
    }

    private static Outcome load(Kernel kernel, ProgramType type, String code) {
        return kernel.loadProgram(
                ProgramLoad.builder(type, Assembler.instructions(code)).build());
    }

    @Test
    void keepsNoHostNameAndNoAddress() {
        TwinFile read = TwinFile.read(file);
        assertThat(read.facts().config().orElseThrow().toString())
                .contains("CONFIG_NET=y")
                .doesNotContain("payroll", "0xdffffc");
        KernelSymbols symbols = read.facts().symbols().orElseThrow();
        assertThat(VENDOR.symbols().orElseThrow().names())
                .allSatisfy(
                        name -> assertThat(symbols.address(name).orElseThrow()).isNotEqualTo(Vendor.ADDRESS));
        assertThat(List.of("", "vfs", "vfs_read_", "zzz"))
                .allSatisfy(name -> assertThat(symbols.address(name)).isEmpty());
    }

    @Test
    void aTwinThatFallsShortSaysSoAndBisectNamesWhatDecides() throws IOException {
        Vendor odd = new Vendor();
        odd.quirks = SnapshotTest::refusingOneShift;
        Twin other = odd.snapshot();
        Path otherFile = folder.resolve("odd.twin");
        other.write(otherFile);
        odd.snapshot().write(folder.resolve("again.twin"));
        assertThat(folder.resolve("again.twin"))
                .as("the same kernel gives the same bytes")
                .hasSameBinaryContentAs(otherFile);
        assertThat(Target.parse("model:" + otherFile).approximation().orElseThrow())
                .contains("fell short")
                .doesNotContain("(0 wrongly accepted)");
        assertThat(other.bugReport())
                .contains("r6 >>= 59")
                .doesNotContain("r1 += r6\n    r0 = *(u8 *)(r1 +0)\n    r0 = 0");

        Workload division = Workload.builder()
                .files(List.of(Files.writeString(folder.resolve("p.s"), "r0 = 4\nr0 s/= 2\nexit\n")))
                .build();
        assertThat(Bisect.DEFAULT
                        .run(division, List.of(Target.parse("model:" + file), Target.parse("model:" + otherFile)))
                        .render())
                .contains("decided by: ", "signed division");
    }

    /** No behaviour explains this. */
    private static Kernel refusingOneShift(Kernel kernel) {
        return (Kernel) Proxy.newProxyInstance(
                Kernel.class.getClassLoader(), new Class<?>[] {Kernel.class}, (proxy, method, arguments) -> {
                    if (arguments != null
                            && arguments[0] instanceof ProgramLoad load
                            && load.instructions().stream().anyMatch(one -> one.code() == 0x77 && one.imm() == 59)) {
                        return Outcome.rejected(Errno.EDOM, Log.EMPTY, null);
                    }
                    try {
                        return method.invoke(kernel, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
