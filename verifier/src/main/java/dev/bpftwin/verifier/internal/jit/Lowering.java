package dev.bpftwin.verifier.internal.jit;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.verifier.internal.access.ContextRules;
import dev.bpftwin.verifier.internal.code.AuxData;
import dev.bpftwin.verifier.internal.code.Code;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.Listing;
import dev.bpftwin.verifier.internal.code.Subprogram;
import dev.bpftwin.verifier.internal.jit.Piece.Ending;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns one function into the pieces that the JIT gets, after the kernel has removed dead code and expanded the rest. */
final class Lowering {
    private static final Sizes NOTHING = Sizes.of(0);

    // Expansions that are not modelled instruction by instruction.
    private static final Sizes CONVERTED_ACCESS = Sizes.between(3, 48);
    private static final Sizes INLINED_CALL = Sizes.between(0, 48);
    private static final Sizes LONG_EXPANSION = Sizes.between(24, 128);
    private static final Sizes MASKING = Sizes.between(0, 40);
    private static final Sizes STORE_BARRIER = Sizes.anyOf(0, 3);

    /** A return, with or without a trap behind it, or a jump to a thunk, as the processor's flaws demand. */
    private static final Sizes RETURN = Sizes.anyOf(1, 2, 5);

    private static final int RELOADED_TAIL_CALL_COUNT = 7;
    private static final int HASH_ELEMENT_HEADER = 48;
    private static final int FIRST_CALLEE_SAVED = 6;
    private static final int LOOP_REGISTERS = 3;

    private final Code code;
    private final Listing listing;
    private final Profile profile;
    private final AuxData aux;
    private final Subprogram function;
    private final Encoding encoding;
    private final Sizes call;
    private final List<Piece> pieces = new ArrayList<>();

    /** For each piece that jumps to another instruction, that instruction. */
    private final Map<Integer, Integer> jumps = new HashMap<>();

    private int epilogue = -1;

    private Lowering(Code code, AuxData aux, Subprogram function) {
        this.code = code;
        this.aux = aux;
        this.function = function;
        listing = code.listing();
        profile = code.program().profile();
        encoding = new Encoding(profile.has(Behaviour.JIT_MULTIPLIES_IN_PLACE));
        call = code.subprograms().all().stream().anyMatch(any -> any.tailCalls)
                ? Sizes.anyOf(Encoding.CALL, Encoding.CALL + RELOADED_TAIL_CALL_COUNT)
                : Sizes.of(Encoding.CALL);
    }

    static List<Piece> of(Code code, AuxData aux, Subprogram function) {
        return new Lowering(code, aux, function).run();
    }

    private List<Piece> run() {
        int[] firstPiece = new int[function.end - function.start];
        for (int index = function.start; index < function.end; index = Instructions.next(listing.at(index), index)) {
            firstPiece[index - function.start] = pieces.size();
            if (aux.seen.get(index)) {
                lower(listing.at(index), index);
            } else if (!profile.capable(Capability.BPF)) {
                // Dead code stays, as jumps to themselves.
                for (int slot = index; slot < Instructions.next(listing.at(index), index); slot++) {
                    add(Piece.SHORT_JUMP);
                }
            }
        }
        jumps.forEach((at, target) -> {
            Piece piece = pieces.get(at);
            pieces.set(at, new Piece(piece.sizes(), piece.ending(), firstPiece[target - function.start]));
        });
        return pieces;
    }

    private void lower(Instruction insn, int index) {
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 -> arithmetic(insn);
            case Opcodes.LD -> constant(insn, index);
            case Opcodes.LDX, Opcodes.ST, Opcodes.STX -> add(access(insn, aux.accessedThrough[index]));
            default -> {
                if (insn.isCall()) {
                    call(insn, index);
                } else if (insn.operation() == Opcodes.EXIT) {
                    exit();
                } else {
                    jump(insn, index);
                }
            }
        }
        boolean defines = insn.instructionClass() == Opcodes.ALU || insn.instructionClass() <= Opcodes.LDX;
        if (defines && code.program().hasFlag(ProgramLoad.TEST_RND_HI32)) {
            add(Sizes.anyOf(0, 13, 14));
        }
    }

    private void add(int bytes) {
        add(Sizes.of(bytes));
    }

    private void add(Sizes sizes) {
        pieces.add(Piece.plain(sizes));
    }

    /** Adds a jump within an expansion. */
    private void skip(int bytes, Ending ending, int over) {
        pieces.add(new Piece(Sizes.of(bytes), ending, pieces.size() + 1 + over));
    }

    private static int compare(boolean wide, int register, int value) {
        return Encoding.comparison(
                new Instruction((wide ? Opcodes.JMP : Opcodes.JMP32) | Opcodes.JEQ, register, 0, 0, value));
    }

    private void arithmetic(Instruction insn) {
        boolean wide = insn.instructionClass() == Opcodes.ALU64;
        Sizes sizes = encoding.arithmetic(insn);
        int operation = insn.hasRegisterOperand() ? insn.operation() : Opcodes.MOV;
        int lowerHalf = Encoding.moveImmediate(false, insn.dst(), 0);
        // A divisor in a register is tested for zero.
        if (operation == Opcodes.DIV) {
            skip(compare(wide, insn.src(), 0), Ending.BRANCH, 2);
            add(lowerHalf);
            skip(0, Ending.GOTO, 1);
        } else if (operation == Opcodes.MOD) {
            skip(compare(wide, insn.src(), 0), Ending.BRANCH, wide ? 1 : 2);
        }
        boolean masked = wide && (operation == Opcodes.ADD || operation == Opcodes.SUB) && isHardened();
        add(masked ? sizes.plus(MASKING) : sizes);
        if (operation == Opcodes.MOD && !wide) {
            skip(0, Ending.GOTO, 1);
            add(lowerHalf);
        }
    }

    private boolean isHardened() {
        return !profile.capable(Capability.PERFMON);
    }

    private void constant(Instruction insn, int index) {
        if (!insn.isWideLoad()) {
            add(LONG_EXPANSION);
            return;
        }
        boolean narrow = listing.at(index + 1).imm() == 0 && insn.src() != Opcodes.PSEUDO_FUNC;
        int bytes = narrow ? Encoding.moveImmediate(false, insn.dst(), insn.imm()) : Encoding.WIDE_MOVE;
        // The address of a per-CPU variable is a small offset.
        add(
                insn.src() == Opcodes.PSEUDO_BTF_ID
                        ? Sizes.anyOf(bytes, Encoding.moveImmediate(false, insn.dst(), 1))
                        : Sizes.of(bytes));
        add(NOTHING);
    }

    private Sizes access(Instruction insn, @Nullable Pointer pointer) {
        boolean loads = insn.instructionClass() == Opcodes.LDX;
        Sizes plain = Sizes.of(loads ? Encoding.load(insn) : Encoding.store(insn));
        int operation = insn.imm() & ~Opcodes.FETCH;
        boolean bitwise = operation == Opcodes.AND || operation == Opcodes.OR || operation == Opcodes.XOR;
        if (Instructions.fetchRegister(insn) >= 0 && bitwise) {
            return CONVERTED_ACCESS;
        }
        if (pointer != null && (pointer.isSocket() || pointer.is(Region.ARENA))) {
            return CONVERTED_ACCESS;
        }
        if (pointer != null && pointer.is(Region.CONTEXT) && ContextRules.isRewritten(code.program())) {
            return Objects.requireNonNullElse(
                    ContextSizes.of(code.program().effectiveType(), insn, plain), CONVERTED_ACCESS);
        }
        if (!loads) {
            return isHardened() ? plain.plus(STORE_BARRIER) : plain;
        }
        boolean mayFault = pointer != null
                && (pointer.is(Region.BTF_ID) || (pointer.in(Region.BTF_ID) && pointer.has(Qualifier.UNTRUSTED)));
        return mayFault ? Encoding.guardedLoad(insn) : plain;
    }

    private void jump(Instruction insn, int index) {
        int target = Instructions.jumpTarget(insn, index);
        boolean prunes = profile.capable(Capability.BPF);
        boolean always = !Instructions.fallsThrough(insn) || (prunes && !aux.seen.get(index + 1));
        if (prunes && (!aux.seen.get(target) || (always && aux.seen.nextSetBit(index + 1) == target))) {
            return;
        }
        if (Instructions.isMayGoto(insn)) {
            // The counter is loaded, tested, decreased and stored.
            add(Sizes.anyOf(4, 7));
        }
        jumps.put(pieces.size(), target);
        pieces.add(new Piece(
                always ? NOTHING : Sizes.of(Encoding.comparison(insn)), always ? Ending.GOTO : Ending.BRANCH, 0));
        if (Instructions.isMayGoto(insn)) {
            add(4);
            add(Sizes.anyOf(4, 7));
        }
    }

    /** The first exit holds the epilogue, and the others jump back to it. */
    private void exit() {
        if (epilogue >= 0) {
            pieces.add(new Piece(NOTHING, Ending.GOTO, epilogue));
            return;
        }
        int used = 0;
        for (int index = function.start; index < function.end; index++) {
            if (aux.seen.get(index)) {
                used |= (1 << listing.at(index).dst()) | (1 << listing.at(index).src());
            }
        }
        if (aux.inlinedLoops.entrySet().stream()
                .anyMatch(loop ->
                        loop.getValue() >= 0 && loop.getKey() >= function.start && loop.getKey() < function.end)) {
            used |= ((1 << LOOP_REGISTERS) - 1) << FIRST_CALLEE_SAVED;
        }
        int bytes = 1;
        for (int register = FIRST_CALLEE_SAVED; register < Instructions.FRAME_POINTER; register++) {
            bytes += (used & (1 << register)) == 0 ? 0 : register == FIRST_CALLEE_SAVED ? 1 : 2;
        }
        boolean savesMore = aux.throwsException || code.pseudoLoads().maps().has(MapType.ARENA);
        epilogue = pieces.size();
        add((savesMore ? Sizes.between(bytes, 10) : Sizes.of(bytes)).plus(RETURN));
    }

    private void call(Instruction insn, int index) {
        if (Instructions.callsKfunc(insn)) {
            add(
                    switch (listing.special(index)) {
                        case CAST_TO_KERN_CTX, RDONLY_CAST -> Sizes.of(3);
                        case OBJ_NEW_IMPL,
                                OBJ_DROP_IMPL,
                                PERCPU_OBJ_NEW_IMPL,
                                PERCPU_OBJ_DROP_IMPL,
                                REFCOUNT_ACQUIRE_IMPL,
                                LIST_PUSH_FRONT_IMPL,
                                LIST_PUSH_BACK_IMPL,
                                RBTREE_ADD_IMPL,
                                WQ_SET_CALLBACK_IMPL -> INLINED_CALL;
                        default -> call;
                    });
            return;
        }
        switch (Instructions.callsHelper(insn) ? Helper.of(insn.imm()).orElse(Helper.UNSPEC) : Helper.UNSPEC) {
            case MAP_LOOKUP_ELEM -> lookup(aux.variousMaps.get(index) ? null : aux.maps.get(index));
            case TAIL_CALL -> add(LONG_EXPANSION);
            case LOOP -> loop(aux.inlinedLoops.getOrDefault(index, -1) >= 0);
            case GET_SMP_PROCESSOR_ID, GET_BRANCH_SNAPSHOT ->
                add(profile.has(Behaviour.PER_CPU_MOVES) ? Sizes.between(Encoding.CALL, 80) : call);
            case TIMER_SET_CALLBACK,
                    JIFFIES64,
                    KPTR_XCHG,
                    PER_CPU_PTR,
                    THIS_CPU_PTR,
                    GET_FUNC_ARG,
                    GET_FUNC_RET,
                    GET_FUNC_ARG_CNT,
                    GET_FUNC_IP,
                    SK_STORAGE_GET,
                    INODE_STORAGE_GET,
                    TASK_STORAGE_GET,
                    CGRP_STORAGE_GET -> add(INLINED_CALL);
            default -> add(call);
        }
    }

    /** In place of the call, the count is checked, and three registers are saved around a loop that uses them. */
    private void loop(boolean inlined) {
        if (!inlined) {
            add(call);
            return;
        }
        int move = 3;
        int saving = 0;
        for (int slot = 0; slot < LOOP_REGISTERS; slot++) {
            saving += move + Encoding.operand(slot * Long.BYTES - function.stackDepth);
        }
        skip(compare(true, 1, Integer.MAX_VALUE), Ending.BRANCH, 1);
        skip(Encoding.moveImmediate(false, 0, -1), Ending.GOTO, 5);
        add(saving + 3 * move);
        skip(move, Ending.BRANCH, 2);
        add(call.plus(Sizes.of(2 * move + Encoding.combineImmediate(true, 0, 1))));
        skip(compare(true, 0, 0), Ending.BRANCH, -3);
        add(move + saving);
    }

    private void lookup(@Nullable ModelMap map) {
        if (map == null || map.hasFlag(MapCreate.INNER_MAP)) {
            add(call);
            return;
        }
        switch (map.type()) {
            case HASH -> {
                add(call);
                skip(compare(true, 0, 0), Ending.BRANCH, 1);
                add(Encoding.combineImmediate(true, 0, HASH_ELEMENT_HEADER + wholeWords(map.keySize())));
            }
            case ARRAY -> indexArray(map);
            case LRU_HASH, HASH_OF_MAPS, ARRAY_OF_MAPS, XSKMAP -> add(Sizes.between(16, 64));
            case PERCPU_HASH, PERCPU_ARRAY -> add(profile.has(Behaviour.PER_CPU_MOVES) ? Sizes.between(16, 64) : call);
            default -> add(call);
        }
    }

    /** The index is loaded, compared and scaled, and then added to the address of the values. */
    private void indexArray(ModelMap array) {
        int stride = wholeWords(array.valueSize());
        add(Encoding.combineImmediate(true, 1, Short.MAX_VALUE));
        add(3);
        skip(compare(true, 0, array.maxEntries()), Ending.BRANCH, 3);
        Sizes scaling = encoding.arithmetic(
                Integer.bitCount(stride) == 1
                        ? new Instruction(Opcodes.ALU64 | Opcodes.LSH, 0, 0, 0, Integer.numberOfTrailingZeros(stride))
                        : new Instruction(Opcodes.ALU64 | Opcodes.MUL, 0, 0, 0, stride));
        add(isHardened() ? scaling.plus(Sizes.anyOf(3, 5)) : scaling);
        add(3);
        skip(0, Ending.GOTO, 1);
        add(Encoding.moveImmediate(true, 0, 0));
    }

    private static int wholeWords(int bytes) {
        return (bytes + Long.BYTES - 1) & -Long.BYTES;
    }
}
