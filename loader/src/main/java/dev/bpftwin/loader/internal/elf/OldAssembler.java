package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.insn.Instruction;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Up to binutils 2.40, which goes with GCC 12, the assembler adds a symbol's value to the instruction that a relocation
 * will add it to again, and counts calls in bytes. Read the usual way, such an object would use the wrong variables.
 */
final class OldAssembler {
    private static final Pattern OLD_GCC = Pattern.compile("GCC: \\([^)]{0,80}\\) 1[0-3]\\.");

    private OldAssembler() {}

    /** The file names only its compiler, so the assembler is known by its habit. */
    static boolean wrote(ElfFile elf, FunctionTable functions) {
        byte[] comment = elf.section(".comment").map(elf::bytes).orElse(new byte[0]);
        if (!OLD_GCC.matcher(new String(comment, StandardCharsets.ISO_8859_1)).find()) {
            return false;
        }
        boolean seen = false;
        for (ElfFile.Section section : elf.sections()) {
            for (ElfFile.Use use : section.isCode() ? elf.uses(section) : List.<ElfFile.Use>of()) {
                int at = use.offset() / Instruction.BYTES;
                FunctionTable.Draft function = functions.containing(section.index(), at);
                if (function != null && use.symbol().value() != 0) {
                    long offset = offsetInSection(function.instructions.get(at - function.start));
                    if (offset < use.symbol().value()) {
                        return false;
                    }
                    seen |= offset == use.symbol().value();
                }
            }
        }
        return seen;
    }

    static long offsetInSection(Instruction insn) {
        return insn.isCall() ? insn.imm() + 1L : insn.imm();
    }
}
