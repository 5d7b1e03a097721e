package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_KINDS_MUST_MATCH;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCAL_KPTRS_UNDER_RCU;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ARGUMENTS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RCU_KPTRS;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.code.JumpTables;
import dev.bpftwin.verifier.internal.code.PseudoLoads;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.FieldFault;
import dev.bpftwin.verifier.internal.wording.MemoryFault;

/**
 * Accesses to map values, which must keep clear of the fields that the kernel manages. Predicts
 * {@code check_map_access}, {@code check_map_kptr_access} and {@code map_kptr_match_type}.
 */
public final class MapValues {
    private final Machine machine;

    MapValues(Machine machine) {
        this.machine = machine;
    }

    Value access(Access access) {
        checkPermission(access);
        checkBounds(access, false, true);
        ModelMap map = access.pointer().map();
        if (map.type() == MapType.INSN_ARRAY && access.hasData()) {
            return JumpTableAccess.load(machine, access);
        }
        if (!access.variable().isConstant()) {
            return machine.unknown();
        }
        int offset = access.offset() + (int) access.variable().constant();
        SpecialField field = map.specialFields().at(offset);
        if (field != null) {
            return accessPointerField(access, field);
        }
        if (access.write() || !access.hasData() || !map.isConstant() || map.type() != MapType.ARRAY) {
            return machine.unknown();
        }
        int errno = PseudoLoads.directAccessErrno(map, offset);
        if (errno != 0) {
            throw Refusal.silent(MAP_USE, errno);
        }
        // The kernel leaves the register's precision mark as it was.
        boolean precise = machine.get(access.data()) instanceof Scalar before ? before.precise() : !machine.bpfCapable;
        return Scalar.of(Bounds.of(map.read(offset, access.size())), precise);
    }

    void checkPermission(Access access) {
        ModelMap map = access.pointer().map();
        if (map.hasFlag(access.write() ? MapCreate.RDONLY_PROG : MapCreate.WRONLY_PROG)) {
            Fault fault = access.write() ? MemoryFault.WRITE_TO_READ_ONLY_MAP : MemoryFault.READ_FROM_WRITE_ONLY_MAP;
            long offset = access.offset()
                    + (machine.has(FOLDED_OFFSETS) ? access.variable().smin() : 0);
            throw fault.refusal(map.valueSize(), offset, access.size());
        }
    }

    /** Checks bytes that a call will touch, from a pointer on. */
    public void checkReachable(int register, Pointer pointer, int size) {
        checkBounds(Access.byCall(register, pointer, size, false), false, false);
    }

    void checkBounds(Access access, boolean mayBeEmpty, boolean direct) {
        ModelMap map = access.pointer().map();
        int extent = map.type() == MapType.INSN_ARRAY ? map.maxEntries() * JumpTables.ENTRY_BYTES : map.valueSize();
        RegionBounds.checkWithin(machine, access, extent, mayBeEmpty);
        long from = access.variable().smin() + access.offset();
        long to = access.variable().umax() + access.offset() + access.size();
        for (SpecialField field : map.specialFields().all()) {
            if (from < field.offset() + field.size() && field.offset() < to) {
                checkOverlap(access, field, direct);
            }
        }
    }

    private void checkOverlap(Access access, SpecialField field, boolean direct) {
        if (!field.kind().isKptr() && field.kind() != FieldKind.UPTR) {
            throw FieldFault.ACCESSED_IN_MAP.refusal(field.kind());
        }
        long offset = access.offset() + access.variable().constant();
        if (!direct) {
            throw FieldFault.KPTR_PASSED_TO_HELPER.refusal(field.kind());
        }
        if (!access.variable().isConstant()) {
            throw FieldFault.KPTR_AT_VARIABLE_OFFSET.refusal(field.kind());
        }
        if (offset != field.offset()) {
            throw FieldFault.KPTR_MISALIGNED.refusal(field.offset(), offset, field.kind());
        }
        if (access.size() != Long.BYTES) {
            throw FieldFault.KPTR_IN_PART.refusal(field.kind());
        }
    }

    private Value accessPointerField(Access access, SpecialField field) {
        Instruction insn = machine.instruction();
        if (insn.mode() != Opcodes.MEM) {
            throw FieldFault.KPTR_BY_OTHER_MODE.refusal();
        }
        if (!access.write()) {
            return load(field).withId(machine.newId());
        }
        if (field.kind() != FieldKind.UNREFERENCED_KPTR) {
            throw field.kind() == FieldKind.UPTR
                    ? FieldFault.STORE_TO_UPTR.refusal()
                    : FieldFault.STORE_TO_REFERENCED_KPTR.refusal();
        }
        if (!access.hasData()) {
            if (insn.imm() != 0) {
                throw FieldFault.KPTR_SET_TO_NUMBER.refusal(field.offset());
            }
        } else if (!machine.get(access.data()).isNull()) {
            checkStorable(access.data(), field);
        } else if (machine.has(NULL_ARGUMENTS_ARE_PRECISE)) {
            machine.markPrecise(access.data());
        }
        return machine.unknown();
    }

    /** Without taking its reference, a program may rely on a kptr only for as long as RCU keeps the object. */
    private Pointer load(SpecialField field) {
        TypeRef type = field.requireTarget();
        if (field.kind() == FieldKind.UPTR) {
            return Pointer.toMemory(type.btf().sizeOf(type.id()).orElse(0)).plus(NULLABLE);
        }
        boolean perCpu = field.kind() == FieldKind.PERCPU_KPTR;
        boolean kept = machine.has(RCU_KPTRS)
                && (perCpu
                        || (field.kind() == FieldKind.REFERENCED_KPTR
                                && TypeMatching.isRcuProtected(type)
                                && (type.kernel() || machine.has(LOCAL_KPTRS_UNDER_RCU))));
        if (!kept || !machine.isRcuProtected()) {
            return Pointer.toObject(type).plus(NULLABLE).plus(UNTRUSTED);
        }
        return Pointer.toObject(type)
                .plus(NULLABLE)
                .plus(RCU)
                .plusIf(perCpu, PERCPU)
                .plusIf(!perCpu && !type.kernel(), ALLOCATED)
                .plusIf(machine.specialFields(type).hasGraphNode(), NON_OWNING);
    }

    /** Checks that a register holds what a kptr field is declared to. */
    public void checkStorable(int register, SpecialField field) {
        TypeRef wanted = field.requireTarget();
        Value value = machine.get(register);
        boolean unreferenced = field.kind() == FieldKind.UNREFERENCED_KPTR;
        String name = "";
        if (value instanceof Pointer pointer
                && pointer.in(Region.BTF_ID)
                && hasStorableQualifiers(pointer, field.kind())) {
            name = pointer.type().name();
            Offsets.checkUnmoved(machine, register, pointer, true);
            if (TypeMatching.matches(
                    machine.profile,
                    pointer.type(),
                    (int) pointer.constantOffset(),
                    wanted,
                    !unreferenced,
                    pointer.isAllocated(),
                    machine.trace.log())) {
                return;
            }
        }
        Fault fault = unreferenced ? FieldFault.WRONG_UNREFERENCED_KPTR : FieldFault.WRONG_KPTR;
        throw fault.refusal(register, value, name, wanted.name()).about(register);
    }

    private boolean hasStorableQualifiers(Pointer pointer, FieldKind kind) {
        boolean perCpu = kind == FieldKind.PERCPU_KPTR;
        Qualifiers allowed = pointer.type().kernel()
                ? Qualifiers.of(NULLABLE, TRUSTED, RCU).plusIf(kind == FieldKind.UNREFERENCED_KPTR, UNTRUSTED)
                : Qualifiers.of(NULLABLE, ALLOCATED).plusIf(perCpu, PERCPU);
        return pointer.qualifiers().isAtMost(allowed)
                && (!machine.has(KPTR_KINDS_MUST_MATCH) || perCpu == pointer.has(PERCPU));
    }
}
