package dev.bpftwin.loader.internal.convention;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.loader.internal.model.Function;
import dev.bpftwin.loader.internal.model.Relocation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Follows where a function's pointers come from, in one pass from top to bottom. It ignores jumps, so what it reports
 * is evidence and no proof.
 */
final class RegisterScan {
    private static final int REGISTERS = 16;
    private static final int FRAME_POINTER = 10;
    private static final int LAST_ARGUMENT = 5;

    private final Origin[] registers = new Origin[REGISTERS];
    private final Map<Integer, Origin> spills = new HashMap<>();
    private final Observer observer;

    /** Where a pointer came from: the context, or a map and then some number of lookups. */
    record Origin(int map, int lookups) {
        static final Origin UNKNOWN = new Origin(-1, -1);
        static final Origin CONTEXT = new Origin(-1, 0);
    }

    interface Observer {
        /** A load or store through a pointer. */
        void access(Origin pointer, int offset, int bytes);

        /** A helper's call, with its first two arguments. */
        void call(Helper helper, Origin first, Origin second);
    }

    private RegisterScan(Observer observer) {
        this.observer = observer;
        Arrays.fill(registers, Origin.UNKNOWN);
        registers[1] = Origin.CONTEXT;
    }

    static void run(Function function, Observer observer) {
        Map<Integer, Origin> mapLoads = new HashMap<>();
        for (Relocation use : function.relocations()) {
            if (use.kind() == Relocation.Kind.MAP) {
                mapLoads.put(use.instruction(), new Origin(use.target(), 0));
            }
        }
        RegisterScan scan = new RegisterScan(observer);
        for (int at = 0; at < function.instructions().size(); at++) {
            Instruction insn = function.instructions().get(at);
            if (insn.isWideLoad()) {
                scan.registers[insn.dst()] = mapLoads.getOrDefault(at++, Origin.UNKNOWN);
            } else {
                scan.step(insn);
            }
        }
    }

    private void step(Instruction insn) {
        switch (insn.instructionClass()) {
            case Opcodes.ALU, Opcodes.ALU64 -> {
                boolean copies = insn.code() == (Opcodes.ALU64 | Opcodes.MOV | Opcodes.X);
                registers[insn.dst()] = copies ? registers[insn.src()] : Origin.UNKNOWN;
            }
            case Opcodes.LDX -> {
                observer.access(registers[insn.src()], insn.offset(), insn.accessBytes());
                registers[insn.dst()] = insn.src() == FRAME_POINTER
                        ? spills.getOrDefault(insn.offset(), Origin.UNKNOWN)
                        : Origin.UNKNOWN;
            }
            case Opcodes.ST, Opcodes.STX -> {
                observer.access(registers[insn.dst()], insn.offset(), insn.accessBytes());
                if (insn.dst() == FRAME_POINTER) {
                    boolean spill = insn.code() == (Opcodes.STX | Opcodes.MEM | Opcodes.DW);
                    spills.put(insn.offset(), spill ? registers[insn.src()] : Origin.UNKNOWN);
                }
            }
            default -> {
                if (insn.isCall()) {
                    call(insn);
                }
            }
        }
    }

    private void call(Instruction insn) {
        Origin first = registers[1];
        Optional<Helper> helper = insn.src() == 0 ? Helper.of(insn.imm()) : Optional.empty();
        helper.ifPresent(known -> observer.call(known, first, registers[2]));
        Arrays.fill(registers, 0, LAST_ARGUMENT + 1, Origin.UNKNOWN);
        if (first.map() >= 0 && helper.equals(Optional.of(Helper.MAP_LOOKUP_ELEM))) {
            registers[0] = new Origin(first.map(), first.lookups() + 1);
        }
    }
}
