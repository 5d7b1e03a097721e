package dev.bpftwin.insn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.MapType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AssemblerTest {
    private static final String WHOLE_FILE = """
            .license "Dual BSD/GPL"
            .map counts hash key=4 value=8 entries=16 flags=0x1
            .map outer array_of_maps key=4 value=4 entries=1
            .inner outer array key=4 value=8 entries=1
            .map .rodata array key=4 value=64 entries=1 flags=0x80 frozen
            .bytes .rodata 32 002a

            .program count xdp
                r1 = map[counts]
                r2 = map[.rodata][0]+33
                r3 = subprog[twice]
                r4 = ksym[bpf_prog_active]
            l1:
                call bpf_map_lookup_elem
                if r0 == 0x0 goto l1
                call twice
                call bpf_rcu_read_lock
                exit

            .function twice
                r0 = r1
                exit
            """;

    static List<String> printedForms() {
        return """
                r0 = -1
                w3 = w4
                r1 s%= 3
                w1 s/= w2
                r1 s>>= r2
                w1 <<= 31
                r1 = (s32)r2
                w1 = -w1
                r1 = le32 r1
                r1 = be64 r1
                r1 = bswap16 r1
                r1 = addr_space_cast(r2, 1, 0)
                r9 = 0xffffffffffffffff
                r9 = 0x0
                r0 = *(u32 *)skb[-4]
                r0 = *(u16 *)skb[r7 + 2]
                r1 = *(s16 *)(r10 -32768)
                *(u8 *)(r1 +32767) = -128
                *(u64 *)(r10 -8) = r1
                lock *(u32 *)(r1 +0) &= r2
                r2 = atomic64_fetch_add((u64 *)(r1 +8), r2)
                r2 = atomic_xchg((u32 *)(r1 +8), r2)
                r0 = atomic_cmpxchg((u32 *)(r1 +8), r0, r3)
                r1 = load_acquire((u16 *)(r2 +2))
                store_release((u64 *)(r1 -8), r2)
                if r1 s>= 0xffffff80 goto pc-1
                if w1 & w2 goto pc+0
                goto pc+5
                gotol pc-70000
                may_goto pc+1
                gotox r3
                call pc+2
                call bpf_ktime_get_ns#5
                call unknown#5000
                exit
                """.lines().toList();
    }

    @ParameterizedTest
    @MethodSource("printedForms")
    void readsWhatTheLogPrints(String text) {
        List<Instruction> code = Assembler.instructions(text);
        String printed = Disassembler.standard().text(code, 0);
        assertThat(printed).endsWith(") " + text);
        assertThat(Assembler.instructions("12: " + printed + "   ; R0_w=0")).isEqualTo(code);
        assertThat(Assembler.instructions("\t" + text.toUpperCase(Locale.ROOT).replace(" ", "   ") + " \r\n"))
                .isEqualTo(code);
    }

    @Test
    void anySlotsSurviveBeingWrittenAndReadBack() {
        Random random = new Random(1);
        int[] numbers = {0, 0, 0, 1, -1, 2, 8, 16, 32, 0x41, 0xe1, 0xf1, 0x100, 0x110, Short.MIN_VALUE};
        for (int round = 0; round < 300; round++) {
            List<Instruction> code = new ArrayList<>();
            for (int i = 0; i < 40; i++) {
                code.add(new Instruction(
                        random.nextInt(8) == 0 ? Opcodes.WIDE_LOAD : random.nextInt(256),
                        random.nextInt(16) * random.nextInt(2),
                        random.nextInt(16) * random.nextInt(2),
                        numbers[random.nextInt(numbers.length)],
                        random.nextInt(4) == 0 ? random.nextInt() : numbers[random.nextInt(numbers.length)]));
            }
            var function = new Assembly.Function("main", Optional.of("socket"), code, List.of());
            String text = new Assembly("GPL", List.of(), List.of(function), Optional.empty()).text();
            assertThat(Assembler.instructions(text)).as(text).isEqualTo(code);
        }
    }

    @Test
    void labelsCountTheSecondSlotOfAWideLoad() {
        List<Instruction> code = Assembler.instructions("top: goto out\nr1 = 5 ll\nif r1 > 1 goto top\nout:\nexit");
        assertThat(code).extracting(Instruction::offset).containsExactly(3, 0, 0, -4, 0);
    }

    @Test
    void readsDeclarationsAndNames() {
        Assembly assembly = Assembler.assemble(WHOLE_FILE);
        assertThat(assembly.license()).isEqualTo("Dual BSD/GPL");
        assertThat(assembly.maps().get(0).definition().type()).isEqualTo(MapType.HASH.number());
        assertThat(assembly.maps().get(1).inner().orElseThrow().valueSize()).isEqualTo(8);
        assertThat(assembly.maps().get(2).contents().get(33)).isEqualTo((byte) 42);
        assertThat(assembly.functions().get(0).symbols())
                .containsExactly(
                        new Symbol(0, Symbol.Kind.MAP, "counts", 0),
                        new Symbol(2, Symbol.Kind.MAP_VALUE, ".rodata", 33),
                        new Symbol(4, Symbol.Kind.FUNCTION, "twice", 0),
                        new Symbol(6, Symbol.Kind.KERNEL_VARIABLE, "bpf_prog_active", 0),
                        new Symbol(10, Symbol.Kind.FUNCTION, "twice", 0),
                        new Symbol(11, Symbol.Kind.KERNEL_FUNCTION, "bpf_rcu_read_lock", 0));
        assertThat(assembly.text()).isEqualTo(WHOLE_FILE);
    }

    @Test
    void carriesTypes() {
        BtfBuilder types = new BtfBuilder();
        types.add(new BtfType.Int("long_enough_to_need_a_second_line".repeat(3), 8, 0, 0, 64));
        Assembly typed =
                new Assembly("GPL", List.of(), Assembler.assemble("exit").functions(), Optional.of(types.build()));
        assertThat(Assembler.assemble(typed.text()).types().orElseThrow().bytes())
                .isEqualTo(types.build().bytes());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r0 = 0~jump away                   | line 2: not an instruction: jump away
            r16 = 0                            | line 1: there is no register r16
            w0 = 0x100000000                   | does not fit in 32 bits
            r0 = 99999999999999999999          | does not fit in 64 bits
            r0 = *(u8 *)(r1 +32768)            | does not fit in 16 bits
            r0 += w1                           | two r registers or two w registers
            exit~goto nowhere                  | line 2: main has no label named nowhere
            a:~a:                              | line 2: there is already a label named a
            r1 = map[m]                        | line 1: there is no map named m
            .map m list key=4                  | unknown map type list
            .map m hash size=4                 | a map has no size
            .map m array value=2~.bytes m 1 0102 | line 2: the bytes lie outside
            .map m array value=2000000000~.bytes m 1 01 | at most 64 MiB
            .table t                           | expected .table NAME TARGET
            exit~.table t nowhere              | line 2: main has no label named nowhere
            exit~.function f~.table t a~a: exit | line 3: a table in a subprogram
            .function f~exit                   | there is no program
            .program p xdp                     | line 1: p has no instructions
            .text                              | unknown directive .text
            exit~.btf !                        | not URL-safe Base64
            """)
    void saysWhatIsWrong(String lines, String message) {
        assertThatThrownBy(() -> Assembler.assemble(lines.replace('~', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aTableHoldsItsTargetsAndIsWrittenBack() {
        Assembly assembly = Assembler.assemble(".table t last 1\nr1 = map[t][0]+8\ngotox r1\nlast: exit");
        Assembly.DeclaredMap table = assembly.maps().get(0);
        byte[] entries = new byte[32];
        entries[0] = 3;
        entries[16] = 1;
        assertThat(table.frozen()).isTrue();
        assertThat(table.definition().maxEntries()).isEqualTo(2);
        assertThat(table.bytes()).isEqualTo(entries);
        assertThat(Assembler.assemble(assembly.text()).maps().get(0).bytes()).isEqualTo(entries);
    }

    @Test
    void passesOverAByteOrderMark() {
        assertThat(Assembler.instructions("\ufeffexit\r\n")).isEqualTo(Assembler.instructions("exit"));
    }
}
