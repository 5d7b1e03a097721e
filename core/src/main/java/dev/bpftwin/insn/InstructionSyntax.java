package dev.bpftwin.insn;

import static dev.bpftwin.insn.Opcodes.ALU;
import static dev.bpftwin.insn.Opcodes.ALU64;
import static dev.bpftwin.insn.Opcodes.ATOMIC;
import static dev.bpftwin.insn.Opcodes.JMP;
import static dev.bpftwin.insn.Opcodes.JMP32;
import static dev.bpftwin.insn.Opcodes.MOV;
import static dev.bpftwin.insn.Opcodes.STX;
import static dev.bpftwin.insn.Opcodes.X;

import dev.bpftwin.kernel.BadInputException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The forms of an instruction in text. */
final class InstructionSyntax {
    static final String NAME = "[A-Za-z_.$][\\w.$]*+";

    private static final Pattern WHOLE_NAME = Pattern.compile(NAME);
    private static final Pattern WHOLE_NUMBER = Pattern.compile("([+-]?) ?(?:0x(\\p{XDigit}{1,20})|(\\d{1,24}))");
    private static final String NUMBER = "[+-]? (?:0x\\p{XDigit}++|\\d++)";
    private static final String REGISTER = "[rw]\\d++";

    /** What a statement's name stands for. */
    enum Role {
        NONE,
        JUMP,
        CALL,
        MAP,
        MAP_VALUE,
        SUBPROGRAM,
        KERNEL_SYMBOL
    }

    /** An instruction, and the name that it still needs settled. */
    record Statement(List<Instruction> slots, Role role, String name, int offset) {}

    private record Form(Pattern pattern, Function<MatchResult, Statement> build) {}

    // In a form a space is optional, and ADDRESS has three groups: the size, the base register and the offset.
    private static final List<Form> FORMS = List.of(
            form("exit", m -> slot(JMP | Opcodes.EXIT, 0, 0, 0, 0)),
            form("gotox\\b REG", m -> slot(JMP | Opcodes.JA | X, reg(m, 1), 0, 0, 0)),
            form("gotol\\b TARGET", m -> jump(JMP32 | Opcodes.JA, 0, 0, 0, m, 1)),
            form("goto\\b TARGET", m -> jump(JMP | Opcodes.JA, 0, 0, 0, m, 1)),
            form("may_goto\\b TARGET", m -> jump(JMP | Opcodes.JCOND, 0, 0, 0, m, 1)),
            form("if REG (==|!=|&|s?[<>]=?) OPERAND goto\\b TARGET", InstructionSyntax::branch),
            form("call\\b pc (?=[+-])NUM", m -> slot(JMP | Opcodes.CALL, 0, Opcodes.PSEUDO_CALL, 0, imm(m, 1))),
            form("call\\b (?:unknown )?#? NUM", m -> slot(JMP | Opcodes.CALL, 0, 0, 0, imm(m, 1))),
            form("call\\b SYMBOL(?: # \\d++)?", InstructionSyntax::call),
            form("REG (s[/%]=|s>>=|<<=|>>=|[-+*/|&%^]?=) OPERAND( ll)?", InstructionSyntax::arithmetic),
            form("REG = \\* ADDRESS", InstructionSyntax::load),
            form("\\* ADDRESS = OPERAND", InstructionSyntax::store),
            form("REG = \\( s(8|16|32) \\) REG", m -> slot(alu(m, 1, 3) | MOV | X, reg(m, 1), reg(m, 3), imm(m, 2), 0)),
            form("REG = - \\1", m -> slot(alu(m, 1, 1) | Opcodes.NEG, reg(m, 1), 0, 0, 0)),
            form("REG = (be|le|bswap)(16|32|64) \\1", InstructionSyntax::swap),
            form("REG = addr_space_cast \\( REG , NUM , NUM \\)", InstructionSyntax::cast),
            form("REG = map \\[ SYMBOL \\]", m -> named(m, Role.MAP, Opcodes.PSEUDO_MAP_FD, 0)),
            form(
                    "REG = map \\[ SYMBOL \\] \\[ 0 \\](?: (?=\\+)NUM)?",
                    m -> named(m, Role.MAP_VALUE, Opcodes.PSEUDO_MAP_VALUE, m.group(3) == null ? 0 : imm(m, 3))),
            form("REG = subprog \\[ SYMBOL \\]", m -> named(m, Role.SUBPROGRAM, Opcodes.PSEUDO_FUNC, 0)),
            form("REG = ksym \\[ SYMBOL \\]", m -> named(m, Role.KERNEL_SYMBOL, Opcodes.PSEUDO_BTF_ID, 0)),
            form(
                    "r0 = \\* \\( (u(?:8|16|32|64)) \\* \\) skb \\[ NUM \\]",
                    m -> slot(Opcodes.LD | Opcodes.ABS | size(m, 1), 0, 0, 0, imm(m, 2))),
            form(
                    "r0 = \\* \\( (u(?:8|16|32|64)) \\* \\) skb \\[ REG(?: \\+ NUM)? \\]",
                    m -> slot(Opcodes.IND | size(m, 1), 0, reg(m, 2), 0, m.group(3) == null ? 0 : imm(m, 3))),
            form("lock \\* ADDRESS ([+|&^]=) REG", m -> atomic(m, 1, 5, Mnemonics.arithmetic(m.group(4)))),
            form(
                    "REG = atomic(?:64)?_(xchg|fetch_(?:add|and|or|xor)) \\( ADDRESS , \\1 \\)",
                    m -> atomic(m, 3, 1, exchange(lower(m, 2)))),
            form("[rw]0 = atomic(?:64)?_cmpxchg \\( ADDRESS , [rw]0 , REG \\)", m -> atomic(m, 1, 4, Opcodes.CMPXCHG)),
            form("store_release \\( ADDRESS , REG \\)", m -> atomic(m, 1, 4, Opcodes.STORE_RELEASE)),
            form(
                    "REG = load_acquire \\( ADDRESS \\)",
                    m -> slot(STX | ATOMIC | size(m, 2), reg(m, 1), reg(m, 3), offset(m, 4), Opcodes.LOAD_ACQUIRE)),
            form("\\.insn\\b NUM ,? NUM ,? NUM ,? NUM ,? NUM", InstructionSyntax::raw));

    private InstructionSyntax() {}

    private static Form form(String shape, Function<MatchResult, Statement> build) {
        String regex = shape.replace("ADDRESS", "\\( ([us](?:8|16|32|64)) \\* \\) \\( REG(?: (?=[+-])NUM)? \\)")
                .replace("TARGET", "(?:(?:pc)? (?=[+-])NUM|SYMBOL)")
                .replace("OPERAND", "(" + REGISTER + "|" + NUMBER + ")")
                .replace("REG", "(" + REGISTER + ")")
                .replace("NUM", "(" + NUMBER + ")")
                .replace("SYMBOL", "(" + NAME + ")")
                .replace(" ", " ?");
        return new Form(Pattern.compile(regex, Pattern.CASE_INSENSITIVE), build);
    }

    /** Reads an instruction whose spaces are single. */
    static Statement parse(String text) {
        for (Form form : FORMS) {
            Matcher matcher = form.pattern().matcher(text);
            if (matcher.matches()) {
                return form.build().apply(matcher);
            }
        }
        throw new BadInputException("not an instruction: " + (text.length() > 80 ? text.substring(0, 80) : text));
    }

    static String name(String text) {
        if (!WHOLE_NAME.matcher(text).matches()) {
            throw new BadInputException("not a name: " + text);
        }
        return text;
    }

    /** Reads a decimal or hexadecimal number that fits in some bits, signed or not. */
    static long number(String text, int bits) {
        Matcher m = WHOLE_NUMBER.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!m.matches()) {
            throw new BadInputException("not a number: " + text);
        }
        BigInteger value = m.group(2) == null ? new BigInteger(m.group(3)) : new BigInteger(m.group(2), 16);
        value = m.group(1).equals("-") ? value.negate() : value;
        if (value.bitLength() > (value.signum() < 0 ? bits - 1 : bits)) {
            throw new BadInputException(text.strip() + " does not fit in " + bits + " bits");
        }
        return value.longValue();
    }

    private static Statement branch(MatchResult m) {
        boolean byRegister = isRegister(m, 3);
        int code = (alu(m, 1, byRegister ? 3 : 1) == ALU64 ? JMP : JMP32) | Mnemonics.condition(lower(m, 2));
        return byRegister ? jump(code | X, reg(m, 1), reg(m, 3), 0, m, 4) : jump(code, reg(m, 1), 0, imm(m, 3), m, 4);
    }

    private static Statement jump(int code, int dst, int src, int imm, MatchResult m, int target) {
        if (m.group(target) == null) {
            return new Statement(List.of(new Instruction(code, dst, src, 0, imm)), Role.JUMP, m.group(target + 1), 0);
        }
        return code == (JMP32 | Opcodes.JA)
                ? slot(code, 0, 0, 0, imm(m, target))
                : slot(code, dst, src, offset(m, target), imm);
    }

    private static Statement call(MatchResult m) {
        String name = FunctionDraft.isHelper(lower(m, 1)) ? lower(m, 1) : m.group(1);
        return new Statement(List.of(new Instruction(JMP | Opcodes.CALL, 0, 0, 0, 0)), Role.CALL, name, 0);
    }

    private static Statement arithmetic(MatchResult m) {
        String operator = lower(m, 2);
        int signed = operator.equals("s/=") || operator.equals("s%=") ? 1 : 0;
        int operation = Mnemonics.arithmetic(operator.substring(signed));
        if (operation == MOV && alu(m, 1, 1) == ALU64 && !isRegister(m, 3)) {
            long value = number(m.group(3), 64);
            // The log prints the 16-byte load in hexadecimal, and the 8-byte move in decimal.
            if (m.group(4) != null || lower(m, 3).strip().startsWith("0x") || value != (int) value) {
                return new Statement(wide(reg(m, 1), 0, value), Role.NONE, "", 0);
            }
        }
        Assembler.expect(m.group(4) == null, "ll only after a constant that is moved to an r register");
        return isRegister(m, 3)
                ? slot(alu(m, 1, 3) | operation | X, reg(m, 1), reg(m, 3), signed, 0)
                : slot(alu(m, 1, 1) | operation, reg(m, 1), 0, signed, imm(m, 3));
    }

    private static Statement load(MatchResult m) {
        int mode = lower(m, 2).startsWith("s") ? Opcodes.MEMSX : Opcodes.MEM;
        return slot(Opcodes.LDX | mode | size(m, 2), reg(m, 1), reg(m, 3), offset(m, 4), 0);
    }

    private static Statement store(MatchResult m) {
        return isRegister(m, 4)
                ? slot(STX | Opcodes.MEM | size(m, 1), reg(m, 2), reg(m, 4), offset(m, 3), 0)
                : slot(Opcodes.ST | Opcodes.MEM | size(m, 1), reg(m, 2), 0, offset(m, 3), imm(m, 4));
    }

    private static Statement atomic(MatchResult m, int address, int source, int operation) {
        return slot(
                STX | ATOMIC | size(m, address),
                reg(m, address + 1),
                reg(m, source),
                offset(m, address + 2),
                operation);
    }

    private static int exchange(String word) {
        return Stream.of(Opcodes.ADD, Opcodes.AND, Opcodes.OR, Opcodes.XOR)
                .filter(operation -> word.equals("fetch_" + Mnemonics.atomicName(operation)))
                .map(operation -> operation | Opcodes.FETCH)
                .findFirst()
                .orElse(Opcodes.XCHG);
    }

    private static Statement swap(MatchResult m) {
        int code = switch (lower(m, 2)) {
            case "be" -> ALU | X;
            case "le" -> ALU;
            default -> ALU64;
        };
        return slot(code | Opcodes.END, reg(m, 1), 0, 0, imm(m, 3));
    }

    private static Statement cast(MatchResult m) {
        int spaces = (int) ((number(m.group(3), 16) << 16) | (number(m.group(4), 16) & 0xffff));
        return slot(ALU64 | MOV | X, reg(m, 1), reg(m, 2), 1, spaces);
    }

    private static Statement raw(MatchResult m) {
        int code = (int) number(m.group(1), 8) & 0xff;
        int dst = (int) number(m.group(2), 4) & 0xf;
        int src = (int) number(m.group(3), 4) & 0xf;
        return slot(code, dst, src, offset(m, 4), imm(m, 5));
    }

    private static Statement named(MatchResult m, Role role, int pseudo, int offset) {
        return new Statement(wide(reg(m, 1), pseudo, 0), role, m.group(2), offset);
    }

    private static List<Instruction> wide(int dst, int src, long value) {
        return List.of(new Instruction(Opcodes.WIDE_LOAD, dst, src, 0, (int) value), new Instruction(0, 0, 0, 0, (int)
                (value >>> 32)));
    }

    private static Statement slot(int code, int dst, int src, int offset, int imm) {
        return new Statement(List.of(new Instruction(code, dst, src, offset, imm)), Role.NONE, "", 0);
    }

    private static String lower(MatchResult m, int group) {
        return m.group(group).toLowerCase(Locale.ROOT);
    }

    private static boolean isRegister(MatchResult m, int group) {
        return Character.isLetter(m.group(group).charAt(0));
    }

    /** Returns the arithmetic class that two registers are written for. */
    private static int alu(MatchResult m, int first, int second) {
        char bank = lower(m, first).charAt(0);
        Assembler.expect(bank == lower(m, second).charAt(0), "two r registers or two w registers");
        return bank == 'r' ? ALU64 : ALU;
    }

    private static int reg(MatchResult m, int group) {
        String digits = m.group(group).substring(1);
        if (digits.length() > 2 || Integer.parseInt(digits) > 15) {
            throw new BadInputException("there is no register " + m.group(group));
        }
        return Integer.parseInt(digits);
    }

    private static int imm(MatchResult m, int group) {
        return (int) number(m.group(group), 32);
    }

    private static int offset(MatchResult m, int group) {
        int offset = m.group(group) == null ? 0 : imm(m, group);
        if (offset != (short) offset) {
            throw new BadInputException("the offset " + m.group(group).strip() + " does not fit in 16 bits");
        }
        return offset;
    }

    private static int size(MatchResult m, int group) {
        return switch (m.group(group).substring(1)) {
            case "8" -> Opcodes.B;
            case "16" -> Opcodes.H;
            case "32" -> Opcodes.W;
            default -> Opcodes.DW;
        };
    }
}
