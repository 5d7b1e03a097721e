package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.loader.ObjectSpec;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A process that may call {@code bpf()}, and lacks the capabilities that most programs need besides. */
public class PrivilegeTest {
    @Test
    void aMissingCapabilityIsNotTakenForAMissingFeature() {
        Tools.requireRoot();
        String output = Tools.run(
                List.of(Tools.program("setpriv"), "--inh-caps=-all", "--bounding-set=-all,+bpf,+dac_read_search"),
                List.of(Tools.CURRENT_JDK.resolve("bin/java"), Tools.NATIVE_ACCESS, "-XX:TieredStopAtLevel=1"),
                List.of("-cp", Tools.join(Tools.classPath()), PrivilegeTest.class.getName()),
                Tools.object("contract"));
        assertThat(output)
                .contains("socket filter: YES", "XDP: UNKNOWN", "printk: UNKNOWN")
                .containsPattern("not permitted: contract.o: .*CAP_NET_ADMIN");
    }

    public static void main(String[] arguments) {
        try (Bpf bpf = Bpf.open()) {
            System.out.println("socket filter: " + bpf.supports(ProgramType.SOCKET_FILTER));
            System.out.println("XDP: " + bpf.supports(ProgramType.XDP));
            System.out.println("printk: " + bpf.supports(ProgramType.SOCKET_FILTER, Helper.TRACE_PRINTK));
            bpf.load(ObjectSpec.read(Path.of(arguments[0]))).close();
        } catch (NotPermittedException e) {
            System.out.println("not permitted: " + e.getMessage());
        }
    }
}
