package dev.bpftwin.verifier.internal.memory;

import static dev.bpftwin.kernel.RejectionKind.MAP_USE;
import static dev.bpftwin.kernel.RejectionKind.MAP_VALUE_ACCESS;
import static dev.bpftwin.kernel.RejectionKind.SPECIAL_FIELD;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_KINDS_MUST_MATCH;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ARGUMENTS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.POINTER_FIELDS_BY_NAME;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TRUSTED_POINTERS;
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
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialField;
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
import dev.bpftwin.verifier.internal.verdict.Refusal;

/** Accesses to map values, which must keep clear of the fields that the kernel manages. */
public final class MapValues {
    private final Machine machine;

    MapValues(Machine machine) {
        this.machine = machine;
    }

    Value access(Access access) {
        checkPermission(access);
        checkBounds(access, false, true);
        ModelMap map = access.pointer().map();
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

    static void checkPermission(Access access) {
        ModelMap map = access.pointer().map();
        if (map.hasFlag(access.write() ? MapCreate.RDONLY_PROG : MapCreate.WRONLY_PROG)) {
            throw Refusal.denied(
                    access.write() ? RejectionKind.READ_ONLY : MAP_VALUE_ACCESS,
                    "%s map forbidden, value_size=%d off=%d size=%d\n",
                    access.write() ? "write into" : "read from",
                    map.valueSize(),
                    access.offset(),
                    access.size());
        }
    }

    /** Checks bytes that a call will touch, from a pointer on. */
    public void checkReachable(int register, Pointer pointer, int size) {
        checkBounds(Access.byCall(register, pointer, size, false), false, false);
    }

    void checkBounds(Access access, boolean mayBeEmpty, boolean direct) {
        ModelMap map = access.pointer().map();
        RegionBounds.checkWithin(access, map.valueSize(), mayBeEmpty);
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
            throw Refusal.denied(
                    SPECIAL_FIELD,
                    "%s cannot be accessed directly by load/store\n",
                    field.kind().logName());
        }
        long offset = access.offset() + access.variable().constant();
        String complaint;
        if (!direct) {
            complaint = "cannot be accessed indirectly by helper";
        } else if (!access.variable().isConstant()) {
            complaint = "access cannot have variable offset";
        } else if (offset != field.offset()) {
            complaint = "access misaligned expected=" + field.offset() + " off=" + offset;
        } else if (access.size() != 8) {
            complaint = "access size must be BPF_DW";
        } else {
            return;
        }
        throw Refusal.denied(
                SPECIAL_FIELD,
                "%s %s\n",
                machine.has(POINTER_FIELDS_BY_NAME) ? field.kind().logName() : "kptr",
                complaint);
    }

    private Value accessPointerField(Access access, SpecialField field) {
        Instruction insn = machine.instruction();
        if (insn.mode() != Opcodes.MEM) {
            throw Refusal.denied(SPECIAL_FIELD, "kptr in map can only be accessed using BPF_MEM instruction mode\n");
        }
        if (!access.write()) {
            return load(field).withId(machine.newId());
        }
        if (field.kind() != FieldKind.UNREFERENCED_KPTR) {
            throw Refusal.denied(
                    SPECIAL_FIELD,
                    "store to %s disallowed\n",
                    field.kind() == FieldKind.UPTR ? "uptr" : "referenced kptr");
        }
        if (!access.hasData()) {
            if (insn.imm() != 0) {
                throw Refusal.denied(
                        SPECIAL_FIELD, "BPF_ST imm must be 0 when storing to kptr at off=%d\n", field.offset());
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
        boolean kept = machine.has(TRUSTED_POINTERS)
                && (perCpu || (field.kind() == FieldKind.REFERENCED_KPTR && TypeMatching.isRcuProtected(type)));
        if (!kept || !machine.state.isRcuProtected()) {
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
                    pointer.offset(),
                    wanted,
                    !unreferenced,
                    pointer.isAllocated(),
                    machine.trace.log())) {
                return;
            }
        }
        throw Refusal.denied(
                        SPECIAL_FIELD,
                        "invalid kptr access, R%d type=%s%s expected=ptr_%s%s\n",
                        register,
                        machine.notation.type(value),
                        name,
                        wanted.name(),
                        unreferenced ? " or untrusted_ptr_" + wanted.name() : "")
                .about(register);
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
