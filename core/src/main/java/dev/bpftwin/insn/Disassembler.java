package dev.bpftwin.insn;

import static dev.bpftwin.insn.Opcodes.ABS;
import static dev.bpftwin.insn.Opcodes.ALU;
import static dev.bpftwin.insn.Opcodes.ALU64;
import static dev.bpftwin.insn.Opcodes.ATOMIC;
import static dev.bpftwin.insn.Opcodes.IND;
import static dev.bpftwin.insn.Opcodes.JMP;
import static dev.bpftwin.insn.Opcodes.JMP32;
import static dev.bpftwin.insn.Opcodes.MEM;
import static dev.bpftwin.insn.Opcodes.MEMSX;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Prints an instruction, valid or not, as the verifier's log does: {@code (b7) r0 = 0}. Instances are immutable.
 *
 * <pre>{@code
 * String text = Disassembler.standard().text(program, index);
 * }</pre>
 */
public final class Disassembler {
    /** Something that only some kernels' logs do. */
    public enum Feature {
        /** The forms of {@code -mcpu=v4}: signed division, sign extension, {@code bswap} and {@code gotol}. */
        CPU_V4,
        /** {@code may_goto} and {@code addr_space_cast}. */
        ARENA_FORMS,
        /** The kernel's internal move to a per-CPU address. */
        PER_CPU_MOVE,
        /** {@code load_acquire} and {@code store_release}. */
        ACQUIRE_RELEASE,
        /** {@code gotox}. */
        INDIRECT_JUMP,
        /** Hiding addresses also hides those of indexed maps and of kernel symbols. */
        HIDES_ALL_ADDRESSES
    }

    private static final Disassembler STANDARD =
            new Disassembler(EnumSet.allOf(Feature.class), Integer.MAX_VALUE, call -> null, false);
    private static final String HEX_DIGITS = "0123456789abcdef";

    private final Set<Feature> features;
    private final int lastHelper;
    private final Function<Instruction, @Nullable String> kfuncNames;
    private final boolean hidesAddresses;

    private Disassembler(
            Set<Feature> features,
            int lastHelper,
            Function<Instruction, @Nullable String> kfuncNames,
            boolean hidesAddresses) {
        this.features = features;
        this.lastHelper = lastHelper;
        this.kfuncNames = kfuncNames;
        this.hidesAddresses = hidesAddresses;
    }

    /** Returns a disassembler that has every feature, names every helper and shows addresses. */
    public static Disassembler standard() {
        return STANDARD;
    }

    /** Returns this disassembler with one feature on or off. */
    public Disassembler with(Feature feature, boolean on) {
        Set<Feature> changed = EnumSet.noneOf(Feature.class);
        changed.addAll(features);
        if (on) {
            changed.add(feature);
        } else {
            changed.remove(feature);
        }
        return new Disassembler(changed, lastHelper, kfuncNames, hidesAddresses);
    }

    /** Returns this disassembler for a kernel that calls any helper past a number {@code unknown}. */
    public Disassembler withLastHelper(int number) {
        return new Disassembler(features, number, kfuncNames, hidesAddresses);
    }

    /** Returns this disassembler with a source of names for kfunc calls, which gives null where it has none. */
    public Disassembler withKfuncNames(Function<Instruction, @Nullable String> names) {
        return new Disassembler(features, lastHelper, names, hidesAddresses);
    }

    /** Returns this disassembler printing {@code 0x0} for a map's address, as to a caller who may not see it. */
    public Disassembler hidingAddresses(boolean hide) {
        return new Disassembler(features, lastHelper, kfuncNames, hide);
    }

    /** Returns the instruction at an index, without a line break. */
    public String text(List<Instruction> program, int index) {
        StringBuilder out = new StringBuilder(48);
        Instruction insn = program.get(index);
        boolean hasSecondSlot = insn.isWideLoad() && index + 1 < program.size();
        append(out, insn, hasSecondSlot ? program.get(index + 1).imm() : 0);
        return out.toString();
    }

    /**
     * Appends an instruction, without a line break.
     *
     * @param upperImm for the 16-byte load, the immediate of its second slot; ignored for all others
     */
    public void append(StringBuilder out, Instruction insn, int upperImm) {
        String complaint = complaint(insn);
        if (complaint != null) {
            hexByte(out.append(complaint), insn.code());
            return;
        }
        hexByte(out.append('('), insn.code()).append(") ");
        switch (insn.instructionClass()) {
            case ALU, ALU64 -> arithmetic(out, insn);
            case JMP, JMP32 -> jump(out, insn);
            case Opcodes.LD -> constantOrPacket(out, insn, upperImm);
            case Opcodes.LDX -> address(assignTo(out, insn.dst()).append('*'), insn, insn.src());
            default -> store(out, insn);
        }
    }

    /** Returns what the log prints before the opcode of an instruction that it has no syntax for. */
    private @Nullable String complaint(Instruction insn) {
        int mode = insn.mode();
        return switch (insn.instructionClass()) {
            case Opcodes.LD -> mode == ABS || mode == IND || insn.isWideLoad() ? null : "BUG_ld_";
            case Opcodes.LDX ->
                mode == MEM || (mode == MEMSX && has(Feature.CPU_V4) && insn.accessBytes() < 8) ? null : "BUG_ldx_";
            case Opcodes.ST -> mode == MEM || mode == ATOMIC ? null : "BUG_st_";
            case Opcodes.STX -> mode == MEM || (mode == ATOMIC && isKnownAtomic(insn.imm())) ? null : "BUG_";
            case ALU64 -> insn.operation() == Opcodes.END && !has(Feature.CPU_V4) ? "BUG_alu64_" : null;
            default -> null;
        };
    }

    private boolean isKnownAtomic(int operation) {
        return switch (operation) {
            case Opcodes.XCHG, Opcodes.CMPXCHG -> true;
            case Opcodes.LOAD_ACQUIRE, Opcodes.STORE_RELEASE -> has(Feature.ACQUIRE_RELEASE);
            default -> Mnemonics.atomicName(operation & ~Opcodes.FETCH) != null;
        };
    }

    private void arithmetic(StringBuilder out, Instruction insn) {
        boolean wide = insn.instructionClass() == ALU64;
        char bank = wide ? 'r' : 'w';
        int operation = insn.operation();
        boolean wideMove = insn.code() == (ALU64 | Opcodes.MOV | Opcodes.X);
        if (operation == Opcodes.END) {
            String order = insn.hasRegisterOperand() ? "be" : "le";
            assignTo(out, insn.dst()).append(wide ? "bswap" : order).append(insn.imm());
            out.append(" r").append(insn.dst());
        } else if (operation == Opcodes.NEG) {
            out.append(bank).append(insn.dst()).append(" = -").append(bank).append(insn.dst());
        } else if (wideMove && insn.offset() == 1 && has(Feature.ARENA_FORMS)) {
            assignTo(out, insn.dst()).append("addr_space_cast(r").append(insn.src());
            out.append(", ")
                    .append(insn.imm() >>> 16)
                    .append(", ")
                    .append(insn.imm() & 0xffff)
                    .append(')');
        } else if (wideMove && insn.offset() == -1 && has(Feature.PER_CPU_MOVE)) {
            assignTo(out, insn.dst())
                    .append("&(void __percpu *)(r")
                    .append(insn.src())
                    .append(')');
        } else {
            int variant = has(Feature.CPU_V4) ? insn.offset() : 0;
            boolean signed = variant == 1 && (operation == Opcodes.DIV || operation == Opcodes.MOD);
            out.append(bank).append(insn.dst()).append(signed ? " s" : " ");
            out.append(Mnemonics.arithmetic(operation)).append(' ');
            if (!insn.hasRegisterOperand()) {
                out.append(insn.imm());
                return;
            }
            if (operation == Opcodes.MOV && (variant == 8 || variant == 16 || variant == 32)) {
                out.append("(s").append(variant).append(')');
            }
            out.append(bank).append(insn.src());
        }
    }

    private void jump(StringBuilder out, Instruction insn) {
        int code = insn.code();
        if (insn.operation() == Opcodes.CALL) {
            call(out, insn);
        } else if (code == (JMP | Opcodes.EXIT)) {
            out.append("exit");
        } else if (code == (JMP | Opcodes.JA)) {
            signed(out.append("goto pc"), insn.offset());
        } else if (code == (JMP32 | Opcodes.JA) && has(Feature.CPU_V4)) {
            signed(out.append("gotol pc"), insn.imm());
        } else if (code == (JMP | Opcodes.JA | Opcodes.X) && has(Feature.INDIRECT_JUMP)) {
            out.append("gotox r").append(insn.dst());
        } else if (code == (JMP | Opcodes.JCOND) && insn.src() == 0 && has(Feature.ARENA_FORMS)) {
            signed(out.append("may_goto pc"), insn.offset());
        } else {
            char bank = insn.instructionClass() == JMP ? 'r' : 'w';
            out.append("if ").append(bank).append(insn.dst());
            out.append(' ').append(Mnemonics.condition(insn.operation())).append(' ');
            if (insn.hasRegisterOperand()) {
                out.append(bank).append(insn.src());
            } else {
                out.append("0x").append(Integer.toHexString(insn.imm()));
            }
            signed(out.append(" goto pc"), insn.offset());
        }
    }

    private void call(StringBuilder out, Instruction insn) {
        if (insn.src() == Opcodes.PSEUDO_CALL) {
            signed(out.append("call pc"), insn.imm());
            return;
        }
        String name = "unknown";
        if (insn.src() == Opcodes.PSEUDO_KFUNC_CALL) {
            String given = kfuncNames.apply(insn);
            name = given == null ? "kernel-function" : given;
        } else if (insn.src() == 0 && insn.imm() <= lastHelper) {
            name = Helper.of(insn.imm()).map(Helper::functionName).orElse(name);
        }
        out.append("call ").append(name).append('#').append(insn.imm());
    }

    private void constantOrPacket(StringBuilder out, Instruction insn, int upperImm) {
        if (insn.isWideLoad()) {
            long value = isHidden(insn.src()) ? 0 : ((long) upperImm << 32) | Integer.toUnsignedLong(insn.imm());
            assignTo(out, insn.dst()).append("0x").append(Long.toHexString(value));
            return;
        }
        out.append("r0 = *(u").append(8 * insn.accessBytes()).append(" *)skb[");
        if (insn.mode() == IND) {
            out.append('r').append(insn.src()).append(" + ");
        }
        out.append(insn.imm()).append(']');
    }

    private boolean isHidden(int pseudo) {
        return hidesAddresses
                && switch (pseudo) {
                    case Opcodes.PSEUDO_MAP_FD, Opcodes.PSEUDO_MAP_VALUE -> true;
                    case Opcodes.PSEUDO_MAP_IDX, Opcodes.PSEUDO_MAP_IDX_VALUE, Opcodes.PSEUDO_BTF_ID ->
                        has(Feature.HIDES_ALL_ADDRESSES);
                    default -> false;
                };
    }

    private static void store(StringBuilder out, Instruction insn) {
        boolean fromRegister = insn.instructionClass() == Opcodes.STX;
        if (insn.mode() == MEM) {
            address(out.append('*'), insn, insn.dst());
            out.append(fromRegister ? " = r" : " = ").append(fromRegister ? insn.src() : insn.imm());
        } else if (fromRegister) {
            atomic(out, insn);
        } else {
            out.append("nospec");
        }
    }

    private static void atomic(StringBuilder out, Instruction insn) {
        int operation = insn.imm();
        if (operation == Opcodes.LOAD_ACQUIRE) {
            address(assignTo(out, insn.dst()).append("load_acquire("), insn, insn.src())
                    .append(')');
            return;
        }
        if (operation == Opcodes.STORE_RELEASE) {
            out.append("store_release(");
        } else if ((operation & Opcodes.FETCH) == 0) {
            address(out.append("lock *"), insn, insn.dst());
            out.append(' ').append(Mnemonics.arithmetic(operation)).append(" r").append(insn.src());
            return;
        } else {
            assignTo(out, operation == Opcodes.CMPXCHG ? 0 : insn.src());
            out.append(insn.accessBytes() == 8 ? "atomic64_" : "atomic_");
            out.append(
                    switch (operation) {
                        case Opcodes.XCHG -> "xchg(";
                        case Opcodes.CMPXCHG -> "cmpxchg(";
                        default -> "fetch_" + Mnemonics.atomicName(operation & ~Opcodes.FETCH) + "(";
                    });
        }
        address(out, insn, insn.dst()).append(operation == Opcodes.CMPXCHG ? ", r0, r" : ", r");
        out.append(insn.src()).append(')');
    }

    private boolean has(Feature feature) {
        return features.contains(feature);
    }

    private static StringBuilder assignTo(StringBuilder out, int register) {
        return out.append('r').append(register).append(" = ");
    }

    private static StringBuilder address(StringBuilder out, Instruction insn, int base) {
        out.append(insn.mode() == MEMSX ? "(s" : "(u").append(8 * insn.accessBytes());
        return signed(out.append(" *)(r").append(base).append(' '), insn.offset())
                .append(')');
    }

    private static StringBuilder signed(StringBuilder out, int value) {
        return (value < 0 ? out : out.append('+')).append(value);
    }

    private static StringBuilder hexByte(StringBuilder out, int value) {
        return out.append(HEX_DIGITS.charAt(value >> 4)).append(HEX_DIGITS.charAt(value & 0xf));
    }
}
