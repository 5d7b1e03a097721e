package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ANY_DIRECT_OFFSET;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ARENA_END_IS_OUTSIDE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CPU_V4;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DESCRIPTOR_ARRAYS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FETCHING_ATOMICS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FIELDS_CHECKED_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.JUMP_TABLE_OVERRUN_IS_DENIED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PER_CPU_DATA;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.Remark;
import dev.bpftwin.verifier.internal.wording.ReservedFieldFault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks each opcode, and resolves the maps and kernel symbols that 16-byte loads name. Predicts
 * {@code resolve_pseudo_ldimm64}.
 */
public final class PseudoLoads {

    private final Program program;
    private final Listing listing;
    private final UsedMaps maps;
    private final JumpTables jumpTables = new JumpTables();
    private final Map<Integer, Value> loaded = new HashMap<>();
    private final Map<Integer, ModelMap> named = new HashMap<>();
    private final boolean checksFields;

    public PseudoLoads(Program program, Listing listing, LogBuffer log) {
        this.program = program;
        this.listing = listing;
        maps = new UsedMaps(program, log);
        checksFields = program.profile().has(FIELDS_CHECKED_FIRST);
        for (int index = 0; index < listing.size(); index = Instructions.next(listing.at(index), index)) {
            check(index);
        }
    }

    /** Returns what a 16-byte load of a map or a symbol gives. */
    public Value loadedBy(int index) {
        return Objects.requireNonNull(loaded.get(index));
    }

    /** Returns the map that a 16-byte load names, or points into. */
    @Nullable
    ModelMap mapNamedBy(int index) {
        return named.get(index);
    }

    public JumpTables jumpTables() {
        return jumpTables;
    }

    public UsedMaps maps() {
        return maps;
    }

    private void check(int index) {
        Instruction insn = listing.at(index);
        if (checksFields) {
            InstructionFields.checkRegisters(insn, program.profile());
        } else if (insn.instructionClass() == Opcodes.LDX) {
            boolean extending =
                    insn.mode() == Opcodes.MEMSX && program.profile().has(CPU_V4);
            if ((insn.mode() != Opcodes.MEM && !extending) || insn.imm() != 0) {
                throw ReservedFieldFault.LDX.refusal();
            }
        }
        if (insn.instructionClass() == Opcodes.STX
                && !isStoreOrAddition(insn)
                && !program.profile().has(FETCHING_ATOMICS)) {
            throw ReservedFieldFault.STX.refusal();
        }
        if (!insn.isWideLoad()) {
            if (!Instructions.isKnownOpcode(insn, program.profile())) {
                throw InstructionFault.UNKNOWN_OPCODE.refusal(insn.code());
            }
            if (checksFields) {
                InstructionFields.checkReserved(insn);
            }
            return;
        }
        if (index + 1 == listing.size() || !Instructions.isUpperHalf(listing.at(index + 1))) {
            throw InstructionFault.INCOMPLETE_WIDE_LOAD.refusal();
        }
        if (checksFields) {
            InstructionFields.checkReserved(insn);
        }
        if (!isKnownSource(insn.src())) {
            throw InstructionFault.UNKNOWN_WIDE_LOAD.refusal();
        }
        int upper = listing.at(index + 1).imm();
        switch (insn.src()) {
            case 0, Opcodes.PSEUDO_FUNC -> {}
            case Opcodes.PSEUDO_BTF_ID -> {
                Ksym symbol = Ksym.resolve(program, insn.imm(), upper);
                record(index, symbol.pointer(), symbol.address());
            }
            case Opcodes.PSEUDO_MAP_VALUE, Opcodes.PSEUDO_MAP_IDX_VALUE -> loadValue(index, map(index, insn), upper);
            default -> {
                if (upper != 0 || (insn.src() != Opcodes.PSEUDO_MAP_FD && insn.src() != Opcodes.PSEUDO_MAP_IDX)) {
                    throw InstructionFault.UNKNOWN_WIDE_LOAD.refusal();
                }
                ModelMap map = map(index, insn);
                record(index, Pointer.to(Region.MAP, new Target.InMap(map, 0)), map.address());
            }
        }
    }

    private static boolean isStoreOrAddition(Instruction insn) {
        return insn.imm() == 0 && (insn.mode() == Opcodes.MEM || Instructions.isAtomic(insn));
    }

    private boolean isKnownSource(int source) {
        return switch (source) {
            case Opcodes.PSEUDO_FUNC -> program.profile().has(CALLBACKS);
            case Opcodes.PSEUDO_MAP_IDX, Opcodes.PSEUDO_MAP_IDX_VALUE ->
                program.profile().has(DESCRIPTOR_ARRAYS);
            default -> true;
        };
    }

    private void record(int index, Value value, long address) {
        loaded.put(index, value);
        listing.patchAddress(index, address);
    }

    private ModelMap map(int index, Instruction insn) {
        int descriptor = insn.imm();
        if (insn.src() == Opcodes.PSEUDO_MAP_IDX || insn.src() == Opcodes.PSEUDO_MAP_IDX_VALUE) {
            List<Integer> array = program.request().descriptorArray();
            if (array.isEmpty()) {
                throw MapFault.INDEX_WITHOUT_FD_ARRAY.refusal();
            }
            if (descriptor < 0 || descriptor >= array.size()) {
                throw new Undecided(
                        "a map index lies outside the descriptor array, where the kernel reads what is there");
            }
            descriptor = array.get(descriptor);
        }
        ModelMap map;
        try {
            map = program.descriptors().map(descriptor);
        } catch (Refusal refusal) {
            throw refusal.then(Remark.NOT_A_MAP_DESCRIPTOR, descriptor);
        }
        boolean newTable = map.type() == MapType.INSN_ARRAY && !maps.all().contains(map);
        maps.add(map);
        if (newTable) {
            jumpTables.add(map, listing);
        }
        named.put(index, map);
        return map;
    }

    private void loadValue(int index, ModelMap map, int offset) {
        long unsigned = Integer.toUnsignedLong(offset);
        if (unsigned >= Limits.MAX_OFFSET && !program.profile().has(ANY_DIRECT_OFFSET)) {
            throw MapFault.DIRECT_OFFSET_TOO_LARGE.refusal(unsigned);
        }
        boolean arena = map.type() == MapType.ARENA;
        boolean perCpu = map.type() == MapType.PERCPU_ARRAY && program.profile().has(PER_CPU_DATA);
        if (!arena && !perCpu && map.type() != MapType.ARRAY && map.type() != MapType.INSN_ARRAY) {
            throw MapFault.NO_DIRECT_ACCESS.refusal();
        }

        int errno = switch (map.type()) {
            case ARENA -> arenaAccessErrno(map, unsigned);
            case INSN_ARRAY -> tableAccessErrno(map, unsigned);
            default -> directAccessErrno(map, offset);
        };
        if (errno != 0) {
            throw MapFault.DIRECT_ACCESS_OUTSIDE_VALUE
                    .refusal(map.valueSize(), offset)
                    .withErrno(errno);
        }
        if (arena) {
            record(index, Scalar.of(Bounds.UNKNOWN, false), map.arenaAddress() + unsigned);
        } else {
            Pointer value = Pointer.to(Region.MAP_VALUE, new Target.InMap(map, 0));
            record(index, value.at(offset, Bounds.ZERO), map.valueAddress() + offset);
        }
    }

    private int tableAccessErrno(ModelMap table, long offset) {
        if (offset % JumpTables.ENTRY_BYTES == 0 && offset / JumpTables.ENTRY_BYTES < table.maxEntries()) {
            return 0;
        }
        return program.profile().has(JUMP_TABLE_OVERRUN_IS_DENIED) ? Errno.EACCES : Errno.EINVAL;
    }

    private int arenaAccessErrno(ModelMap arena, long offset) {
        long end = (long) arena.maxEntries() * program.profile().architecture().pageSize();
        return offset > end || (offset == end && program.profile().has(ARENA_END_IS_OUTSIDE)) ? Errno.ERANGE : 0;
    }

    /** Returns why the kernel cannot give the address of a byte of an array's only value, or 0. */
    public static int directAccessErrno(ModelMap array, int offset) {
        if (array.maxEntries() != 1) {
            return array.type() == MapType.PERCPU_ARRAY ? Errno.EOPNOTSUPP : Errno.ENOTSUPP;
        }
        return Integer.compareUnsigned(offset, array.valueSize()) >= 0 ? Errno.EINVAL : 0;
    }
}
