package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ARGUMENT_OFFSETS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXTS_AT_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNC_ARGUMENT_KINDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOCAL_KPTRS_ARE_MATCHED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NEGATIVE_OFFSETS_ARE_NAMED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_RELEASE_AT_NODES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULLABLE_OBJECTS_ARE_MATCHED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NULLABLE_TRUSTED_OBJECTS_ARE_MATCHED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TREE_FIELDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TRUSTED_POINTERS;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.RINGBUF;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.ContextTypes;
import dev.bpftwin.verifier.internal.access.TypeMatching;
import dev.bpftwin.verifier.internal.btf.SpecialField;
import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.contract.Use;
import dev.bpftwin.verifier.internal.machine.Machine;
import dev.bpftwin.verifier.internal.memory.Memory;
import dev.bpftwin.verifier.internal.memory.Offsets;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.ArgumentFault;
import dev.bpftwin.verifier.internal.wording.GraphFault;
import dev.bpftwin.verifier.internal.wording.StackObjectFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.Objects;
import java.util.Set;

/**
 * Checks that a pointer argument is at an offset, and of a struct, that the callee can take. Predicts
 * {@code check_func_arg_reg_off} and {@code process_kf_arg_ptr_to_btf_id}.
 */
final class ObjectArguments {
    private static final Set<Qualifiers> WALKABLE = Set.of(
            Qualifiers.NONE,
            Qualifiers.of(ALLOCATED),
            Qualifiers.of(TRUSTED),
            Qualifiers.of(RCU),
            Qualifiers.of(ALLOCATED, NON_OWNING),
            Qualifiers.of(ALLOCATED, NON_OWNING, RCU));

    private final Machine machine;
    private final Memory memory;

    ObjectArguments(Machine machine, Memory memory) {
        this.machine = machine;
        this.memory = memory;
    }

    /** Memory is checked with its size later. An object may be entered at a member, unless it is to be released. */
    void checkOffset(int register, Argument.Kind kind, boolean released) {
        Value value = machine.get(register);
        boolean onStack = value.is(Region.STACK);
        if (!machine.has(ARGUMENT_OFFSETS_ARE_CHECKED)) {
            checkContextOrObject(register, value);
        } else if (!machine.has(TRUSTED_POINTERS)) {
            if (onStack && kind == Argument.Kind.DYNPTR && value.offset() % Slot.BYTES != 0) {
                throw StackObjectFault.DYNPTR_MISALIGNED.refusal();
            }
            requireStart(released && value.is(Region.BTF_ID), register);
            if (value.is(Region.BTF_ID) && value.bounds().isZero() && !machine.has(NEGATIVE_OFFSETS_ARE_NAMED)) {
                return;
            }
            if (!isBoundsChecked(value) || kind == Argument.Kind.RINGBUF_MEMORY) {
                Offsets.checkUnmoved(machine, register, value, value.is(Region.BTF_ID));
            }
        } else if (released && mayBeReleasedAtNode(value)) {
            requireNode(register, (Pointer) value);
        } else if (released && !(onStack && kind == Argument.Kind.DYNPTR)) {
            requireStart(true, register);
            Offsets.checkUnmoved(machine, register, value, false);
        } else if (!isBoundsChecked(value) && !isContextAsMemory(value, kind)) {
            Offsets.checkUnmoved(
                    machine, register, value, value.in(Region.BTF_ID) && WALKABLE.contains(value.qualifiers()));
        }
    }

    private boolean mayBeReleasedAtNode(Value value) {
        return value.offset() != 0
                && value.in(Region.BTF_ID)
                && value.has(ALLOCATED)
                && machine.has(TREE_FIELDS)
                && !machine.has(NO_RELEASE_AT_NODES);
    }

    private void requireNode(int register, Pointer object) {
        SpecialField field = machine.specialFields(object).at(object.offset());
        if (field == null || !(field.kind().isGraphNode() || field.kind().isGraphRoot())) {
            throw GraphFault.RELEASED_BETWEEN_NODES.refusal(
                    register, object.type().name(), object.offset());
        }
        Offsets.checkUnmoved(machine, register, object, true);
    }

    private void checkContextOrObject(int register, Value value) {
        if (value.is(Region.CONTEXT)) {
            Offsets.checkUnmoved(machine, register, value, false);
        } else if (value.is(Region.BTF_ID) && !value.bounds().isZero()) {
            throw ArgumentFault.OBJECT_AT_VARIABLE_OFFSET.refusal(register);
        }
    }

    private void requireStart(boolean applies, int register) {
        Value value = machine.get(register);
        if (applies && (value.offset() != 0 || (!value.bounds().isZero() && machine.has(FOLDED_OFFSETS)))) {
            throw ArgumentFault.RELEASED_AT_OFFSET.refusal(register);
        }
    }

    private static boolean isBoundsChecked(Value value) {
        if (!(value instanceof Pointer pointer)) {
            return value instanceof Scalar;
        }
        return switch (pointer.region()) {
            case STACK, PACKET, PACKET_META, MAP_KEY, MAP_VALUE, ARENA ->
                pointer.qualifiers().isEmpty();
            case MEMORY ->
                pointer.qualifiers().isAtMost(READ_ONLY) || pointer.qualifiers().isAtMost(RINGBUF);
            case BUFFER -> pointer.qualifiers().isAtMost(READ_ONLY);
            default -> false;
        };
    }

    private boolean isContextAsMemory(Value value, Argument.Kind kind) {
        return value.is(Region.CONTEXT)
                && kind != Argument.Kind.CONTEXT
                && machine.program.effectiveType() == ProgramType.SYSCALL
                && machine.has(CONTEXTS_AT_OFFSETS);
    }

    void checkForHelper(Call call, Argument argument, int register, Pointer pointer) {
        switch (argument.kind()) {
            case MEMORY, MAP_KEY, MAP_VALUE -> {
                if (!argument.has(Use.READ_ONLY)) {
                    throw ArgumentFault.HELPER_WRITES_OBJECT.refusal(call.contract.name(), register, pointer);
                }
            }
            case BTF_ID, BTF_ID_SOCK_COMMON -> checkStruct(call, argument, register, pointer);
            default -> {}
        }
    }

    private void checkStruct(Call call, Argument argument, int register, Pointer pointer) {
        if (pointer.has(NULLABLE) && !machine.has(NULLABLE_OBJECTS_ARE_MATCHED)) {
            return;
        }
        boolean unforeseen =
                pointer.has(NULLABLE) && pointer.has(TRUSTED) && !machine.has(NULLABLE_TRUSTED_OBJECTS_ARE_MATCHED);
        if (unforeseen || (pointer.has(ALLOCATED) && (pointer.has(NULLABLE) || pointer.has(RCU)))) {
            throw VerifierBug.TYPE_MATCH.refusal();
        }
        if (pointer.has(NULLABLE) && argument.has(Use.RELEASED)) {
            throw ArgumentFault.NULL_TO_HELPER.refusal(register);
        }
        if (call.helper == Helper.KPTR_XCHG) {
            if (!pointer.has(ALLOCATED) || machine.has(LOCAL_KPTRS_ARE_MATCHED)) {
                memory.mapValues().checkStorable(register, call.requireField());
            }
            return;
        }
        TypeRef wanted = machine.kernelStruct(Objects.requireNonNullElse(argument.structName(), "sock_common"));
        if (!pointer.bounds().isZero() && machine.has(FOLDED_OFFSETS)) {
            Offsets.checkUnmoved(machine, register, pointer, true);
        }
        checkIs(register, pointer, wanted, argument.has(Use.RELEASED) && call.helper != Helper.SK_RELEASE);
    }

    /** Unless {@code strict}, a struct also passes for its first member. */
    void checkIs(int register, Pointer pointer, TypeRef wanted, boolean strict) {
        if (!matches(pointer, pointer.type(), wanted, strict)) {
            throw ArgumentFault.WRONG_STRUCT.refusal(register, pointer.type().name(), wanted.name());
        }
    }

    private boolean matches(Pointer pointer, TypeRef type, TypeRef wanted, boolean strict) {
        return TypeMatching.matches(
                machine.profile,
                type,
                pointer.knownOffset(),
                wanted,
                strict,
                pointer.isAllocated(),
                machine.trace.log());
    }

    static void requireStruct(String function, int register, TypeRef wanted) {
        if (!Types.isComposite(wanted)) {
            throw ArgumentFault.OBJECT_FOR_NON_STRUCT.refusal(function, register, wanted);
        }
    }

    /** Checks an object, a socket or a map that is passed to a kfunc. */
    void checkForKfunc(String function, int register, Pointer pointer, TypeRef declared, boolean strict) {
        String struct = pointer.kernelStruct();
        TypeRef given = struct == null ? pointer.type() : machine.kernelStruct(struct);
        TypeRef wanted = Types.bare(declared);
        boolean aliases = machine.has(KFUNC_ARGUMENT_KINDS);
        boolean same = matches(
                pointer, Types.bare(given), wanted, strict || (aliases && TypeMatching.isNoCastAlias(given, wanted)));
        if (!same
                && !(aliases
                        && ContextTypes.isProjection(
                                wanted.name(), Types.bare(given).name()))) {
            throw ArgumentFault.WRONG_STRUCT_FOR_KFUNC.refusal(function, register, wanted, given);
        }
    }

    /** Memory that a kfunc reads and writes freely must hold no pointers. */
    static void requirePlainData(int register, TypeRef type, boolean sized, LogBuffer log) {
        boolean plain = Types.isNumber(type)
                || TypeMatching.isScalarStruct(Types.bare(type), log)
                || (sized && Types.bare(type).id() == 0);
        if (!plain) {
            Fault fault = sized ? ArgumentFault.SIZED_BUFFER_NOT_PLAIN : ArgumentFault.BUFFER_NOT_PLAIN;
            throw fault.refusal(register, type);
        }
    }
}
