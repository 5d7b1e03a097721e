package dev.bpftwin.insn;

import dev.bpftwin.insn.Assembly.Symbol;
import dev.bpftwin.kernel.BadInputException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes an {@link Assembly} as text. */
final class AssemblyWriter {
    private static final int BASE64_PER_LINE = 96;

    private final StringBuilder out;
    private final List<Instruction> code;
    private final Map<Integer, Symbol> symbols = new HashMap<>();
    private final Map<Integer, String> labels = new TreeMap<>();

    private AssemblyWriter(StringBuilder out, Assembly.Function function) {
        this.out = out;
        this.code = function.instructions();
        function.symbols().forEach(symbol -> symbols.put(symbol.instruction(), symbol));
        for (int i = 0; i < code.size(); i++) {
            int target = code.get(i).jumpTarget(i).orElse(-1);
            if (target >= 0
                    && target < code.size()
                    && (target == 0 || !code.get(target - 1).isWideLoad())) {
                labels.put(target, "");
            }
        }
        int number = 0;
        for (Map.Entry<Integer, String> label : labels.entrySet()) {
            label.setValue("l" + ++number);
        }
    }

    static String write(Assembly assembly) {
        StringBuilder out = new StringBuilder();
        if (!assembly.license().equals("GPL")) {
            out.append(".license \"")
                    .append(assembly.license().replaceAll("[^\\w /.+-]", "_"))
                    .append("\"\n");
        }
        assembly.maps().forEach(map -> MapSyntax.write(out, map));
        for (Assembly.Function function : assembly.functions()) {
            out.append(out.isEmpty() ? "" : "\n");
            out.append(function.section().isPresent() ? ".program " : ".function ")
                    .append(function.name());
            out.append(function.section().map(section -> " " + section).orElse(""))
                    .append('\n');
            new AssemblyWriter(out, function).body();
        }
        assembly.types().ifPresent(types -> {
            // The URL-safe alphabet has no slashes, two of which would start a comment.
            String text = Base64.getUrlEncoder().encodeToString(types.bytes());
            out.append('\n');
            for (int i = 0; i < text.length(); i += BASE64_PER_LINE) {
                out.append(".btf ")
                        .append(text, i, Math.min(text.length(), i + BASE64_PER_LINE))
                        .append('\n');
            }
        });
        return out.toString();
    }

    private void body() {
        int index = 0;
        while (index < code.size()) {
            if (labels.containsKey(index)) {
                out.append(labels.get(index)).append(":\n");
            }
            index += instruction(index);
        }
    }

    /** Writes one instruction, and returns how many slots it has. */
    private int instruction(int index) {
        Instruction insn = code.get(index);
        int slots = insn.isWideLoad() && index + 1 < code.size() ? 2 : 1;
        Symbol symbol = symbols.get(index);
        String text = Disassembler.standard().text(code, index).substring("(00) ".length());
        if (symbol != null) {
            text = named(insn, symbol);
        } else if (!readsBack(text, code.subList(index, index + slots))) {
            slots = 1;
            text = ".insn 0x%02x %d %d %d %d".formatted(insn.code(), insn.dst(), insn.src(), insn.offset(), insn.imm());
        } else if (insn.isCall() && insn.src() == 0 && Helper.of(insn.imm()).isPresent()) {
            text = text.substring(0, text.indexOf('#'));
        } else if (labels.containsKey(insn.jumpTarget(index).orElse(-1))) {
            text = text.substring(0, text.lastIndexOf("pc"))
                    + labels.get(insn.jumpTarget(index).orElseThrow());
        }
        out.append("    ").append(text).append('\n');
        return slots;
    }

    /** The log's syntax drops reserved fields, so an invalid instruction may print like a valid one. */
    private static boolean readsBack(String text, List<Instruction> slots) {
        try {
            return Assembler.instructions(text).equals(slots);
        } catch (BadInputException e) {
            return false;
        }
    }

    private static String named(Instruction insn, Symbol symbol) {
        if (insn.isCall()) {
            return "call " + symbol.name();
        }
        String operand = switch (symbol.kind()) {
            case MAP -> "map[" + symbol.name() + "]";
            case MAP_VALUE -> "map[" + symbol.name() + "][0]+" + Integer.toUnsignedString(symbol.offset());
            case FUNCTION -> "subprog[" + symbol.name() + "]";
            case KERNEL_FUNCTION, KERNEL_VARIABLE -> "ksym[" + symbol.name() + "]";
        };
        return "r" + insn.dst() + " = " + operand;
    }
}
