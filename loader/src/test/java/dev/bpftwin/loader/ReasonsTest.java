package dev.bpftwin.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReasonsTest {
    private static final String START = "0: R1=ctx() R10=fp0\n0: (95) exit\n";
    private static final String END =
            "processed 1 insns (limit 1000000) max_states_per_insn 0 total_states 0 peak_states 0 mark_read 0\n";

    private static String reason(String log) {
        RecordingKernel kernel = new RecordingKernel();
        kernel.onProgram = program -> RecordingKernel.refusal(Errno.EINVAL, log + END);
        List<Instruction> exit = List.of(new Instruction(Opcodes.JMP | Opcodes.EXIT, 0, 0, 0, 0));
        return kernel.check(ObjectSpec.builder("a")
                        .program("p", "xdp", exit, List.of())
                        .build())
                .get("p")
                .reason();
    }

    private static List<String> warningsOfEloop(int modifiers) {
        BtfBuilder types = new BtfBuilder();
        for (int id = 1; id <= modifiers; id++) {
            types.add(new BtfType.Modifier(BtfKind.CONST, "", id == modifiers ? 0 : id + 1, false));
        }
        RecordingKernel kernel = new RecordingKernel();
        kernel.onBtf = btf -> RecordingKernel.refusal(Errno.ELOOP, "the last words");
        return kernel.check(ObjectSpec.builder("a")
                        .btf(types.build())
                        .program("p", "xdp", List.of(), List.of())
                        .build())
                .get("p")
                .warnings();
    }

    @Test
    void theTypesTellWhichLoopAKernelMeansWhateverItsWords() {
        assertThat(warningsOfEloop(32)).singleElement().asString().contains("own each other");
        assertThat(warningsOfEloop(33)).singleElement().asString().endsWith("the last words");
    }

    @Test
    void theFiguresOfLinux72AreNoComplaint() {
        assertThat(reason(START + "R0 !read_ok\nverification time 9 usec\nstack depth 0 max 0\ninsns processed 1\n"))
                .isEqualTo("R0 !read_ok");
    }

    @Test
    void theAdviceOfLinux73IsNoComplaint() {
        String advice =
                "\nVerification failed: Some Kind: A summary\n\nReason:\n  Words.\n\n  >>> 0 | (95) exit\n\nSuggestion:\n  More words.\n\n";
        assertThat(reason(START + "R0 !read_ok\n" + advice + "verification time 9 usec\n"))
                .isEqualTo("R0 !read_ok");
        assertThat(reason(START + "R0 !read_ok\n" + advice)).isEqualTo("R0 !read_ok");
    }

    @Test
    void anInstructionOrAStateIsNoComplaint() {
        assertThat(reason(START.repeat(10_000))).isEqualTo("EINVAL (invalid argument), with no reason in the log");
        assertThat(reason(START + "infinite loop detected at insn 0\ncur state: R10=fp0\nold state: R10=fp0\n"))
                .isEqualTo("infinite loop detected at insn 0");
    }
}
