package dev.bpftwin.insn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Disassembler.Feature;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisassemblerTest {
    private static String text(Disassembler disassembler, int code, int src, int offset, int imm) {
        return disassembler.text(
                List.of(new Instruction(code, 1, src, offset, imm), new Instruction(0, 0, 0, 0, 1)), 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            0xb7; 0;  0;  -1; (b7) r1 = -1
            0x0c; 2;  0;   0; (0c) w1 += w2
            0xc7; 0;  0;   3; (c7) r1 s>>= 3
            0x3f; 2;  1;   0; (3f) r1 s/= r2
            0xbf; 2; 16;   0; (bf) r1 = (s16)r2
            0xbf; 2;  1;   1; (bf) r1 = addr_space_cast(r2, 0, 1)
            0xbf; 2; -1;   0; (bf) r1 = &(void __percpu *)(r2)
            0x84; 0;  0;   0; (84) w1 = -w1
            0xdc; 0;  0;  16; (dc) r1 = be16 r1
            0xd7; 0;  0;  64; (d7) r1 = bswap64 r1
            0xe7; 0;  0;   5; (e7) r1 (null) 5
            0x18; 0;  0;  -1; (18) r1 = 0x1ffffffff
            0x28; 0;  0;  12; (28) r0 = *(u16 *)skb[12]
            0x50; 2;  0;  -3; (50) r0 = *(u8 *)skb[r2 + -3]
            0x79; 2; -8;   0; (79) r1 = *(u64 *)(r2 -8)
            0x91; 2;  0;   0; (91) r1 = *(s8 *)(r2 +0)
            0x62; 0;  4;  -7; (62) *(u32 *)(r1 +4) = -7
            0x6b; 2;  4;   0; (6b) *(u16 *)(r1 +4) = r2
            0xdb; 2;  0;  64; (db) lock *(u64 *)(r1 +0) |= r2
            0xc3; 2;  0; 161; (c3) r2 = atomic_fetch_xor((u32 *)(r1 +0), r2)
            0xdb; 2;  0; 241; (db) r0 = atomic64_cmpxchg((u64 *)(r1 +0), r0, r2)
            0xdb; 2;  0; 256; (db) r1 = load_acquire((u64 *)(r2 +0))
            0xd3; 2;  0; 272; (d3) store_release((u8 *)(r1 +0), r2)
            0x55; 0; -2;  -1; (55) if r1 != 0xffffffff goto pc-2
            0xde; 2;  3;   0; (de) if w1 s<= w2 goto pc+3
            0x06; 0;  0;  70; (06) gotol pc+70
            0xe5; 0;  2;   0; (e5) may_goto pc+2
            0x85; 0;  0;   1; (85) call bpf_map_lookup_elem#1
            0x85; 0;  0; 999; (85) call unknown#999
            0x85; 1;  0;  -4; (85) call pc-4
            0x85; 2;  0;  77; (85) call kernel-function#77
            0x95; 0;  0;   0; (95) exit
            0x00; 0;  0;   0; BUG_ld_00
            0x01; 0;  0;   0; BUG_ldx_01
            0x02; 0;  0;   0; BUG_st_02
            0xdb; 2;  0;  16; BUG_db
            """)
    void printsAsTheLogDoes(int code, int src, int offset, int imm, String expected) {
        assertThat(text(Disassembler.standard(), code, src, offset, imm)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            CPU_V4;          0x3f; 2; 1;   0; (3f) r1 /= r2
            CPU_V4;          0xd7; 0; 0;  64; BUG_alu64_d7
            CPU_V4;          0x06; 0; 0;  70; (06) if w1 jmp 0x46 goto pc+0
            ARENA_FORMS;     0xe5; 0; 2;   0; (e5) if r1 (null) 0x0 goto pc+2
            ACQUIRE_RELEASE; 0xdb; 2; 0; 256; BUG_db
            """)
    void fallsBackWithoutAFeature(Feature feature, int code, int src, int offset, int imm, String expected) {
        assertThat(text(Disassembler.standard().with(feature, false), code, src, offset, imm))
                .isEqualTo(expected);
    }

    @Test
    void namesCallsAsTheKernelKnowsThem() {
        Disassembler older = Disassembler.standard().withLastHelper(209).withKfuncNames(call -> "kfunc" + call.imm());
        assertThat(text(older, 0x85, 0, 0, 210)).isEqualTo("(85) call unknown#210");
        assertThat(text(older, 0x85, 2, 0, 7)).isEqualTo("(85) call kfunc7#7");
    }

    @Test
    void hidesAddressesButNotConstants() {
        Disassembler hiding = Disassembler.standard().hidingAddresses(true);
        assertThat(text(hiding, 0x18, Opcodes.PSEUDO_MAP_FD, 0, 5)).isEqualTo("(18) r1 = 0x0");
        assertThat(text(hiding, 0x18, 0, 0, 5)).isEqualTo("(18) r1 = 0x100000005");
        assertThat(text(hiding, 0x18, Opcodes.PSEUDO_BTF_ID, 0, 5)).isEqualTo("(18) r1 = 0x0");
        assertThat(text(hiding.with(Feature.HIDES_ALL_ADDRESSES, false), 0x18, Opcodes.PSEUDO_BTF_ID, 0, 5))
                .isEqualTo("(18) r1 = 0x100000005");
    }
}
