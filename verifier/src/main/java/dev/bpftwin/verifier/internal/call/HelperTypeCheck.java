package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.kernel.RejectionKind.ARGUMENT;
import static dev.bpftwin.kernel.RejectionKind.NULL_POINTER;
import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPOSED_POINTER_TYPES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HELPERS_TAKE_TWO_REFERENCES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULL_ARGUMENTS_ARE_PRECISE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.READ_ONLY_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RECORD_OFFSET_CHECKED_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RELEASED_ARGUMENTS_ARE_MARKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SLICES_AS_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TWO_REFERENCES_ARE_INVALID;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PACKET_BACKED;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.SLICE;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.ProgramFeatures;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.machine.Nullness;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.ResourceFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Admits a helper's arguments by a table of the pointer types that each kind takes. Predicts {@code check_reg_type} and
 * the first half of {@code check_func_arg}.
 */
final class HelperTypeCheck implements TypeCheck {
    /** The register in which bpf_kptr_xchg takes what it stores. */
    private static final int NEW_KPTR = 2;

    private static final Qualifiers OF_SLICES = Qualifiers.of(SLICE, PACKET_BACKED);
    private static final Qualifiers OF_ALLOCATIONS = Qualifiers.of(ALLOCATED, PERCPU);

    private final Machine machine;
    private final ObjectArguments objects;
    private final Dynptrs dynptrs;
    private final CompatibleTypes compatible;

    HelperTypeCheck(Machine machine, ObjectArguments objects, Dynptrs dynptrs) {
        this.machine = machine;
        this.objects = objects;
        this.dynptrs = dynptrs;
        compatible = machine.profile.table(CompatibleTypes.class, CompatibleTypes::new);
    }

    @Override
    public @Nullable Argument admit(Call call, int register) {
        Argument argument = call.argument(register);
        if (argument.kind() == Argument.Kind.UNUSED) {
            return null;
        }
        Value value = machine.read(register);
        if (argument.kind() == Argument.Kind.ANYTHING) {
            if (machine.wouldLeak(value)) {
                throw ArgumentFault.LEAK_INTO_HELPER.refusal(register);
            }
            return null;
        }
        if (value.isInPacket() && !mayPassPacket(call)) {
            throw ArgumentFault.PACKET_NOT_ALLOWED.refusal();
        }
        if (argument.kind() == Argument.Kind.MAP_VALUE) {
            argument = valueOfMap(call, argument);
        }
        if (!value.isNull() || !argument.has(Use.NULLABLE)) {
            if (argument.kind() == Argument.Kind.RINGBUF_MEMORY
                    && (value.offset() != 0 || !value.bounds().isConstant())
                    && machine.has(RECORD_OFFSET_CHECKED_FIRST)) {
                throw ArgumentFault.NOT_START_OF_RECORD.refusal().about(register);
            }
            checkType(call, argument, register);
            objects.checkOffset(register, argument.kind(), argument.has(Use.RELEASED));
        } else if (machine.has(NULL_ARGUMENTS_ARE_PRECISE)) {
            machine.markPrecise(register);
        }
        noteReference(call, argument, register);
        return argument;
    }

    private boolean mayPassPacket(Call call) {
        return ProgramFeatures.readsPackets(machine.program)
                && (call.is(Trait.PACKET_ACCESS) || machine.program.effectiveType() == ProgramType.CGROUP_SOCKOPT);
    }

    /** The value of a socket map is a socket, and a Bloom filter reads the value that other maps would fill. */
    private static Argument valueOfMap(Call call, Argument declared) {
        MapType type = call.requireMap().type();
        if (type == MapType.SOCKMAP || type == MapType.SOCKHASH) {
            if (!Set.of(Use.READ_ONLY).containsAll(declared.uses())) {
                throw MapFault.SOCKMAP_VALUE_MISUSED.refusal();
            }
            return Argument.of(Argument.Kind.BTF_ID_SOCK_COMMON);
        }
        return type == MapType.BLOOM_FILTER && call.helper == Helper.MAP_PEEK_ELEM
                ? Argument.of(Argument.Kind.MAP_VALUE)
                : declared;
    }

    private void checkType(Call call, Argument argument, int register) {
        boolean exchanged = call.helper == Helper.KPTR_XCHG && register == NEW_KPTR;
        Value value = Nullness.inUse(machine, machine.get(register));
        checkCompatible(argument, register, exchanged && value.has(ALLOCATED) ? OF_ALLOCATIONS : Qualifiers.NONE);
        if (value instanceof Pointer pointer && pointer.in(Region.BTF_ID)) {
            objects.checkForHelper(call, argument, register, pointer);
        }
    }

    /** Checks a register against the table, apart from the qualifiers that the argument or the caller tolerates. */
    void checkCompatible(Argument argument, int register, Qualifiers tolerated) {
        Value value = Nullness.inUse(machine, machine.get(register));
        Qualifiers remaining = value.qualifiers()
                .minus(tolerated
                        .plusIf(argument.has(Use.READ_ONLY) && machine.has(READ_ONLY_MEMORY), READ_ONLY)
                        .plusIf(argument.has(Use.NULLABLE) && machine.has(COMPOSED_POINTER_TYPES), NULLABLE))
                .minus(
                        argument.kind() == Argument.Kind.MEMORY && machine.has(SLICES_AS_MEMORY)
                                ? OF_SLICES
                                : Qualifiers.NONE);
        List<CompatibleTypes.Type> types = compatible.of(argument.kind());
        boolean admits = types.isEmpty() && value instanceof Scalar;
        for (CompatibleTypes.Type type : types) {
            admits |= value.in(type.region()) && remaining.equals(type.qualifiers());
        }
        if (!admits) {
            List<? extends Value> expected = types.isEmpty()
                    ? List.of(machine.unknown())
                    : types.stream()
                            .map(type -> Pointer.to(type.region()).plus(type.qualifiers()))
                            .toList();
            throw ArgumentFault.WRONG_TYPE
                    .refusal(register, value, expected)
                    .withKind(remaining.has(NULLABLE) ? NULL_POINTER : ARGUMENT);
        }
    }

    private void noteReference(Call call, Argument argument, int register) {
        Value value = machine.get(register);
        int reference = machine.references.ownedBy(value);
        if (argument.has(Use.RELEASED)) {
            if (argument.kind() == Argument.Kind.DYNPTR) {
                dynptrs.checkReleasable(register);
            } else if (reference == 0 && !value.isNull() && machine.has(RELEASED_ARGUMENTS_ARE_MARKED)) {
                throw ArgumentFault.RELEASED_NOT_REFERENCED.refusal(register, call.contract.name());
            }
            call.releasedRegister = register;
        }
        if (reference != 0 && argument.kind() != Argument.Kind.KPTR) {
            if (call.reference != 0 && !machine.has(HELPERS_TAKE_TWO_REFERENCES)) {
                Fault fault = machine.has(TWO_REFERENCES_ARE_INVALID)
                        ? ResourceFault.TWO_REFERENCES
                        : VerifierBug.TWO_REFERENCES;
                throw fault.refusal(register, reference, call.reference);
            }
            call.reference = reference;
        }
    }
}
