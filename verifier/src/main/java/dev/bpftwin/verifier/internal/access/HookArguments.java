package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.ContextArgument;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.table.Table;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The context of a tracing, LSM or struct_ops program: its target's arguments in 8-byte slots, and then its result.
 * Each method answers null for an invalid access. Predicts {@code btf_ctx_access}.
 */
public final class HookArguments {
    private static final int SLOT = 8;
    private static final int MAX_SLOTS = 12;
    private static final int REGISTER_ARGUMENTS = 5;
    private static final String NULLABLE_SUFFIX = "__nullable";
    private static final Table<List<String>> TRACEPOINTS = Table.ofWords(TracepointArguments.TEXT);

    private final Program program;
    private final Profile profile;
    private final LogBuffer log;

    HookArguments(Program program, LogBuffer log) {
        this.program = program;
        this.profile = program.profile();
        this.log = log;
    }

    @Nullable
    Loaded access(int offset, int size, boolean write) {
        boolean inBounds = offset >= 0 && offset < SLOT * MAX_SLOTS && offset % size == 0;
        return switch (program.effectiveType()) {
            case LSM ->
                profile.has(Behaviour.READ_ONLY_LSM_CONTEXT) && (write || !inBounds) ? null : slot(offset, size);
            case STRUCT_OPS -> write ? null : structOpsSlot(offset, size, inBounds);
            default -> write || !inBounds ? null : slot(offset, size);
        };
    }

    private @Nullable Loaded structOpsSlot(int offset, int size, boolean inBounds) {
        String ops = program.structOpsName();
        String member = program.attachName();
        if (ops.equals("Qdisc_ops") && member.equals("enqueue") && offset / SLOT == 2) {
            // A pointer to a pointer has no type that programs could use, so it gets a struct of its own.
            return Types.trustedPointer(profile, "bpf_sk_buff_ptr");
        }
        if (ops.equals("sched_ext_ops")
                && !profile.has(Behaviour.DECLARED_SCHEDULER_ARGUMENTS)
                && (member.equals("dispatch") || member.equals("yield"))
                && offset == SLOT) {
            return Types.trustedPointer(profile, "task_struct", Qualifier.NULLABLE);
        }
        Loaded loaded = inBounds && !ops.isEmpty() ? slot(offset, size) : null;
        if (ops.equals("tcp_congestion_ops")
                && loaded instanceof Loaded.Pointer pointer
                && pointer.qualifiers().isAtMost(Qualifier.TRUSTED)
                && pointer.type() != null
                && pointer.type().name().equals("sock")) {
            TypeRef tcp = Types.kernelStruct(profile, "tcp_sock");
            return tcp == null ? loaded : Loaded.Pointer.to(tcp, pointer.qualifiers());
        }
        return loaded;
    }

    private @Nullable Loaded slot(int offset, int size) {
        if (offset % SLOT != 0) {
            return refuse(Remark.HOOK_SLOT_MISALIGNED, program.attachName(), offset);
        }
        TypeRef target = program.attachPrototype();
        if (target == null || !(target.type() instanceof BtfType.Prototype prototype)) {
            return untypedSlot(offset / SLOT);
        }
        int index = profile.has(Behaviour.STRUCT_ARGUMENTS) ? indexAt(target.btf(), prototype, offset) : offset / SLOT;
        if (index < 0) {
            return missing(index);
        }
        List<BtfType.Parameter> parameters = prototype.parameters();
        int hidden = program.attachesToTracepoint() ? 1 : 0;
        int count = parameters.size() - hidden;
        if (index < count) {
            BtfType.Parameter parameter = parameters.get(index + hidden);
            return value(new Slot(index, offset, size, parameter.name()), target.sibling(parameter.type()));
        }
        if (index > count || !(seesResult() || program.expects(AttachType.MODIFY_RETURN))) {
            return missing(index);
        }
        BtfType result = target.btf().underlying(prototype.returnType());
        if (!seesResult() && !isSmallInteger(result)) {
            return refuse(Remark.HOOK_RESULT_NOT_MODIFIABLE, result);
        }
        Loaded loaded = value(new Slot(index, offset, size, ""), target.sibling(prototype.returnType()));
        Loaded.HookResult range = LsmHooks.result(program).orElse(null);
        return loaded instanceof Loaded.Scalar && range != null ? range : loaded;
    }

    /** A function whose type cannot be relied on is taken to have five numbers as arguments. */
    private @Nullable Loaded untypedSlot(int index) {
        if (index < REGISTER_ARGUMENTS || (index == REGISTER_ARGUMENTS && seesResult())) {
            return Loaded.SCALAR;
        }
        return index == REGISTER_ARGUMENTS && program.expects(AttachType.MODIFY_RETURN) ? null : missing(index);
    }

    private boolean seesResult() {
        return program.expects(AttachType.TRACE_FEXIT)
                || program.isSession()
                || program.expects(AttachType.LSM_MAC)
                || program.expects(AttachType.LSM_CGROUP);
    }

    /** Returns the number of the parameter at an offset; the result counts as one more. */
    private static int indexAt(Btf btf, BtfType.Prototype prototype, int offset) {
        List<BtfType.Parameter> parameters = prototype.parameters();
        long end = 0;
        for (int i = 0; i <= parameters.size(); i++) {
            int type = i < parameters.size() ? parameters.get(i).type() : prototype.returnType();
            end += (btf.sizeOf(type).orElse(0) + SLOT - 1L) / SLOT * SLOT;
            if (Integer.toUnsignedLong(offset) < end) {
                return i;
            }
        }
        return parameters.size() + 1;
    }

    private @Nullable Loaded value(Slot slot, TypeRef declared) {
        BtfType type = declared.btf().underlying(declared.id());
        if (type instanceof BtfType.Pointer pointer) {
            return slot.size != SLOT && profile.has(Behaviour.WHOLE_POINTER_ARGUMENTS)
                    ? refuse(Remark.HOOK_POINTER_IN_PART, program.attachName(), slot.size)
                    : pointer(slot, pointer, declared.sibling(pointer.target()));
        }
        if (isSmallInteger(type)
                || type instanceof BtfType.Enumeration
                || type.kind() == BtfKind.STRUCT
                || (type.kind() == BtfKind.UNION && profile.has(Behaviour.UNION_ARGUMENTS))) {
            return Loaded.SCALAR;
        }
        return refuse(Remark.HOOK_ARGUMENT_UNREADABLE, program.attachName(), slot.index, type.name(), type);
    }

    private @Nullable Loaded pointer(Slot slot, BtfType.Pointer pointer, TypeRef pointee) {
        ContextArgument declared = declaredAt(slot.offset);
        if (declared != null && declared.region() != Region.BTF_ID) {
            return new Loaded.Pointer(declared.region(), declared.qualifiers(), null, false);
        }
        TypeRef object = Types.underlying(pointee);
        boolean opaque = profile.has(Behaviour.QUALIFIED_VOID_ARGUMENTS) ? object.id() == 0 : pointee.id() == 0;
        if (opaque
                || (!(object.type() instanceof BtfType.Composite) && profile.has(Behaviour.OPAQUE_POINTER_ARGUMENTS))
                || (object.type() instanceof BtfType.Int
                        && (isString(pointee) || profile.has(Behaviour.INTEGER_POINTER_ARGUMENTS)))) {
            return Loaded.SCALAR;
        }
        if (declared != null) {
            return declared.type() == null
                    ? refuse(Remark.HOOK_ARGUMENT_WITHOUT_TYPE, slot.offset)
                    : new Loaded.Pointer(Region.BTF_ID, declared.qualifiers(), declared.type(), declared.referenced());
        }
        Qualifiers qualifiers = Qualifiers.NONE
                .plusIf(hasTrustedArguments(), Qualifier.TRUSTED)
                .plusIf(mayBeNull(slot), Qualifier.NULLABLE);
        VerifiedProgram traced = program.targetProgram();
        if (traced != null) {
            ProgramType type = traced.program().effectiveType();
            ContextTypes.remarkUnlessStruct(profile, log, slot.index, pointee);
            return ContextTypes.isContext(profile, type, pointee)
                    ? Loaded.Pointer.to(ContextTypes.kernelType(profile, type), qualifiers)
                    : null;
        }
        return object(
                slot,
                object,
                qualifiers.plus(
                        Types.addressSpace(profile, pointee.btf(), pointer).minus(Qualifier.RCU)));
    }

    private @Nullable Loaded object(Slot slot, TypeRef object, Qualifiers qualifiers) {
        if (!(object.type() instanceof BtfType.Composite)) {
            return refuse(Remark.HOOK_ARGUMENT_NOT_A_STRUCT, program.attachName(), slot.index, object.type());
        }
        log.say(Remark.HOOK_ARGUMENT_TYPE, program.attachName(), slot.index, object.id(), object.type(), object.name());
        List<String> quirks = tracepointQuirks();
        if (quirks != null && quirks.contains("error" + slot.index)) {
            log.say(Remark.HOOK_ARGUMENT_MAY_BE_ERROR, slot.index);
            return Loaded.SCALAR;
        }
        boolean untrusted = quirks != null && quirks.contains("untrusted" + slot.index);
        return Loaded.Pointer.to(object, untrusted ? Qualifiers.of(Qualifier.UNTRUSTED) : qualifiers);
    }

    private @Nullable ContextArgument declaredAt(int offset) {
        for (ContextArgument argument : program.contextArguments()) {
            if (argument.offset() == offset) {
                return argument;
            }
        }
        return null;
    }

    private boolean hasTrustedArguments() {
        return profile.has(Behaviour.TRUSTED_POINTERS)
                && switch (program.type()) {
                    case TRACING -> program.expects(AttachType.TRACE_RAW_TP) || program.expects(AttachType.TRACE_ITER);
                    case LSM -> LsmHooks.hasTrustedArguments(program);
                    case STRUCT_OPS -> true;
                    default -> false;
                };
    }

    /** Tells whether the kernel doubts every pointer that it passes to this program, as a few did for tracepoints. */
    public static boolean areAllNullable(Program program) {
        return program.attachesToTracepoint()
                && program.profile().has(Behaviour.TRACEPOINT_ARGUMENTS_MAY_BE_NULL)
                && !program.profile().has(Behaviour.NULLABLE_TRACEPOINT_ARGUMENTS);
    }

    private boolean mayBeNull(Slot slot) {
        if (areAllNullable(program)) {
            return true;
        }
        if (slot.name.endsWith(NULLABLE_SUFFIX)
                && !slot.name.equals(NULLABLE_SUFFIX)
                && profile.has(Behaviour.NULLABLE_ARGUMENTS)) {
            return true;
        }
        List<String> quirks = tracepointQuirks();
        if (quirks != null) {
            return quirks.contains("null" + slot.index);
        }
        // The list cannot know the tracepoints of every module.
        return program.attachesToTracepoint()
                && program.attachBtf() != null
                && program.attachBtf().btf().firstId() > 1
                && profile.has(Behaviour.NULLABLE_TRACEPOINT_ARGUMENTS);
    }

    private @Nullable List<String> tracepointQuirks() {
        return program.attachesToTracepoint() && profile.has(Behaviour.NULLABLE_TRACEPOINT_ARGUMENTS)
                ? TRACEPOINTS.find("all", program.attachName(), profile)
                : null;
    }

    private static boolean isString(TypeRef pointee) {
        BtfType type = pointee.type() instanceof BtfType.Modifier modifier && modifier.kind() == BtfKind.CONST
                ? pointee.btf().type(modifier.target())
                : pointee.type();
        return type instanceof BtfType.Int integer && integer.size() == 1;
    }

    private static boolean isSmallInteger(BtfType type) {
        return type instanceof BtfType.Int integer && integer.size() <= SLOT;
    }

    private @Nullable Loaded missing(int index) {
        return refuse(Remark.HOOK_ARGUMENT_MISSING, program.attachName(), index + 1);
    }

    private @Nullable Loaded refuse(Remark why, Object... facts) {
        log.say(why, facts);
        return null;
    }

    private record Slot(int index, int offset, int size, String name) {}
}
