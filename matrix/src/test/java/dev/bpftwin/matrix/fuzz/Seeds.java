package dev.bpftwin.matrix.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Good inputs, from which the fuzzer starts. */
final class Seeds {
    private static final String NULL_POINTER_LOG = """
            libbpf: prog 'count': -- BEGIN PROG LOAD LOG --
            func#0 @0
            0: R1=ctx() R10=fp0
            ; u32 key = 0; @ count.c:12
            0: (b7) r1 = 0                        ; R1_w=0
            1: (63) *(u32 *)(r10 -4) = r1         ; R1_w=0 R10=fp0 fp-8=0000????
            2: (bf) r2 = r10                      ; R2_w=fp0 R10=fp0
            3: (18) r1 = 0xffff888003a1c000       ; R1_w=map_ptr(map=counts,ks=4,vs=8)
            5: (85) call bpf_map_lookup_elem#1    ; R0_w=map_value_or_null(id=1,map=counts,ks=4,vs=8)
            6: (79) r1 = *(u64 *)(r0 +0)
            R0 invalid mem access 'map_value_or_null'
            processed 6 insns (limit 1000000) max_states_per_insn 0 total_states 0 peak_states 0 mark_read 0
            -- END PROG LOAD LOG --
            """;
    private static final String PACKET_LOG = """
            2025-01-02T03:04:05.678Z 0: (61) r2 = *(u32 *)(r1 +0) ; R2_w=pkt(r=0)
            1: (25) if r3 > 0x7 goto pc+2 ; R3=scalar(smin=smin32=0,smax=umax=7,var_off=(0x0; 0x7))
            from 1 to 4: frame1: R2=pkt(off=14,r=14) R10=fp0 fp-16_w=mmmmmmmm refs=2
            4: (7b) *(u64 *)(r10 -16) = r2
            5: (79) r4 = *(u64 *)(r10 -16) ; R4_w=pkt(off=14,r=14)
            6: (71) r0 = *(u8 *)(r4 +9)
            invalid access to packet, off=23 size=1, R4(id=0,off=23,r=14)
            R4 offset is outside of the packet
            verification time 12 usec
            stack depth 16+0
            """;
    private static final List<String> LAST_WORDS = List.of(
            "Unreleased reference id=2 alloc_insn=5",
            "combined stack size of 2 calls is 544. Too large",
            "BPF program is too large. Processed 1000001 insn",
            "invalid access to map value, value_size=8 off=12 size=4",
            "R2 type=scalar expected=fp, pkt",
            "invalid read from stack R10 off=-16 size=8");

    private Seeds() {}

    static List<byte[]> of(Parser parser) throws IOException {
        return switch (parser) {
            case ELF -> files(Parser.EXAMPLES, ".o");
            case BTF ->
                files(Parser.EXAMPLES, ".o").stream()
                        .flatMap(object -> ObjectSpec.parse("seed.o", object).btf().stream())
                        .map(btf -> btf.bytes())
                        .toList();
            case ASSEMBLY -> {
                List<byte[]> sources = new ArrayList<>(files(Parser.EXAMPLES, ".s"));
                sources.addAll(files(Path.of("../verifier/src/test/areas"), ".s"));
                yield sources;
            }
            case LOG ->
                texts(Stream.concat(
                        Stream.of(NULL_POINTER_LOG, PACKET_LOG),
                        LAST_WORDS.stream().map(words -> NULL_POINTER_LOG.replaceFirst("R0 invalid.*", words))));
            case PRESET ->
                texts(Stream.of("bytes_per_second = 0x10u", "blocked_ports[1] = 022", "policy.mode = ENFORCE"));
        };
    }

    static List<byte[]> files(Path folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .map(TextFiles::bytes)
                    .toList();
        }
    }

    private static List<byte[]> texts(Stream<String> texts) {
        return texts.map(text -> text.getBytes(UTF_8)).toList();
    }
}
