package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.verifier.internal.profile.Behaviour.JUMP_TABLE_LOADS_ADD_OFFSET;

import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.code.JumpTables;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.wording.MemoryFault;

/** To a program, an instruction array is a row of addresses, which it can only read whole and then jump to. */
final class JumpTableAccess {

    private JumpTableAccess() {}

    static boolean isInTable(Value value) {
        return value instanceof Pointer pointer
                && pointer.is(Region.MAP_VALUE)
                && pointer.map().type() == MapType.INSN_ARRAY;
    }

    /** The address that is read stays unknown. What is kept of it is which entries it may have come from. */
    static Pointer load(Machine machine, Access access) {
        if (access.size() != JumpTables.ENTRY_BYTES) {
            throw MemoryFault.PART_OF_JUMP_TARGET.refusal(access.size());
        }
        Pointer table = access.pointer();
        Bounds entries = table.bounds();
        if (access.offset() != 0 && machine.has(JUMP_TABLE_LOADS_ADD_OFFSET)) {
            entries = machine.domain.sync(machine.domain.unsyncedSum(entries, Bounds.of(access.offset())));
        }
        return Pointer.to(Region.INSTRUCTION, table.target()).at(table.offset(), entries);
    }
}
