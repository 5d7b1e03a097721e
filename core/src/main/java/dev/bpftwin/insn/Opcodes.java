package dev.bpftwin.insn;

/** The parts that an opcode is built from, named as in RFC 9669. */
public final class Opcodes {
    // Classes
    public static final int LD = 0x00;
    public static final int LDX = 0x01;
    public static final int ST = 0x02;
    public static final int STX = 0x03;
    public static final int ALU = 0x04;
    public static final int JMP = 0x05;
    public static final int JMP32 = 0x06;
    public static final int ALU64 = 0x07;

    // Operand sources
    public static final int K = 0x00;
    public static final int X = 0x08;

    // Access sizes
    public static final int W = 0x00;
    public static final int H = 0x08;
    public static final int B = 0x10;
    public static final int DW = 0x18;

    // Access modes
    public static final int IMM = 0x00;
    public static final int ABS = 0x20;
    public static final int IND = 0x40;
    public static final int MEM = 0x60;
    public static final int MEMSX = 0x80;
    public static final int ATOMIC = 0xc0;

    // Arithmetic
    public static final int ADD = 0x00;
    public static final int SUB = 0x10;
    public static final int MUL = 0x20;
    public static final int DIV = 0x30;
    public static final int OR = 0x40;
    public static final int AND = 0x50;
    public static final int LSH = 0x60;
    public static final int RSH = 0x70;
    public static final int NEG = 0x80;
    public static final int MOD = 0x90;
    public static final int XOR = 0xa0;
    public static final int MOV = 0xb0;
    public static final int ARSH = 0xc0;
    public static final int END = 0xd0;

    // Jumps
    public static final int JA = 0x00;
    public static final int JEQ = 0x10;
    public static final int JGT = 0x20;
    public static final int JGE = 0x30;
    public static final int JSET = 0x40;
    public static final int JNE = 0x50;
    public static final int JSGT = 0x60;
    public static final int JSGE = 0x70;
    public static final int CALL = 0x80;
    public static final int EXIT = 0x90;
    public static final int JLT = 0xa0;
    public static final int JLE = 0xb0;
    public static final int JSLT = 0xc0;
    public static final int JSLE = 0xd0;
    public static final int JCOND = 0xe0;

    // The immediate of an atomic instruction, beside ADD, OR, AND and XOR
    public static final int FETCH = 0x01;
    public static final int XCHG = 0xe1;
    public static final int CMPXCHG = 0xf1;
    public static final int LOAD_ACQUIRE = 0x100;
    public static final int STORE_RELEASE = 0x110;

    // The 16-byte load, and what its source register says of the immediate
    public static final int WIDE_LOAD = 0x18;
    public static final int PSEUDO_MAP_FD = 0x01;
    public static final int PSEUDO_MAP_VALUE = 0x02;
    public static final int PSEUDO_BTF_ID = 0x03;
    public static final int PSEUDO_FUNC = 0x04;
    public static final int PSEUDO_MAP_IDX = 0x05;
    public static final int PSEUDO_MAP_IDX_VALUE = 0x06;

    // What a call's source register says of the immediate; 0 is a helper
    public static final int PSEUDO_CALL = 0x01;
    public static final int PSEUDO_KFUNC_CALL = 0x02;

    private Opcodes() {}
}
