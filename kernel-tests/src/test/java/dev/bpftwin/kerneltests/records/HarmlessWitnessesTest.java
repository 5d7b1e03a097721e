package dev.bpftwin.kerneltests.records;

import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static dev.bpftwin.junit.Fixtures.orSkip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.bridge.internal.MachineKernel;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.witnesses.internal.Witnesses;
import dev.bpftwin.witnesses.internal.script.Caller;
import dev.bpftwin.witnesses.internal.script.Script;
import dev.bpftwin.witnesses.internal.script.Session;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A witness that names no risk must leave no trace. The VM is its own, since a kernel gives each warning once. */
class HarmlessWitnessesTest {
    private static final int TAINT_WARN = 1 << 9;

    @Test
    void onlyAWitnessThatSaysSoMakesTheKernelWarn() {
        String target = System.getProperty("bpftwin.target", VM_6_18);
        Caller caller = Caller.valueOf(System.getProperty("bpftwin.caller", "ROOT"));
        List<Script> witnesses = Witnesses.all().stream()
                .filter(witness -> witness.caller() == caller)
                .toList();
        try (Kernel kernel = orSkip(() ->
                        Target.parse(target, RecordCommand.options(caller)).open());
                Session session = new Session(kernel, kernel.facts())) {
            for (Script witness : witnesses) {
                if (witness.risk().isEmpty()) {
                    witness.run(session);
                    assertThat(hasWarned(kernel)).as("%s warns", witness).isFalse();
                }
            }
            if (target.equals(VM_6_18) && caller == Caller.ROOT) {
                witnesses.stream()
                        .filter(witness -> witness.risk().equals("warns"))
                        .forEach(witness -> witness.run(session));
                assertThat(hasWarned(kernel)).isTrue();
            }
        }
    }

    private static boolean hasWarned(Kernel kernel) {
        byte[] taint = ((MachineKernel) kernel)
                .machine()
                .readFile("/proc/sys/kernel/tainted")
                .orElseThrow();
        return (Integer.parseInt(new String(taint, StandardCharsets.US_ASCII).strip()) & TAINT_WARN) != 0;
    }
}
