package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.VerifiedProgram;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.Fault;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.SignatureFault;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Reads what a function of the program takes from its BTF and the tags on its parameters. Predicts
 * {@code btf_prepare_func_args}.
 */
public final class SubprogramSignatures {
    private static final int MAX_PARAMETERS = 5;
    private static final String TAG_PREFIX = "arg:";

    private enum Tag {
        CONTEXT,
        TRUSTED,
        UNTRUSTED,
        NONNULL,
        NULLABLE,
        ARENA
    }

    private final Program program;
    private final Profile profile;
    private final Btf btf;
    private final boolean global;
    private final boolean checksTags;
    private final LogBuffer log;

    private SubprogramSignatures(Program program, Btf btf, boolean global, LogBuffer log) {
        this.log = log;
        this.program = program;
        this.profile = program.profile();
        this.btf = btf;
        this.global = global;
        checksTags = profile.has(Behaviour.PARAMETER_TAGS_ARE_CHECKED);
    }

    /** Returns the parameters of a FUNC. Where a static function's cannot be told, the refusal is mostly silent. */
    public static List<Parameter> of(Program program, Btf btf, int funcTypeId, boolean global, LogBuffer log) {
        return new SubprogramSignatures(program, btf, global, log).parameters(funcTypeId);
    }

    /** Returns how many parameters a FUNC has, whether or not they can be used. */
    public static int count(Btf btf, int funcTypeId) {
        return btf.type(funcTypeId) instanceof BtfType.Func function
                        && btf.type(function.prototype()) instanceof BtfType.Prototype prototype
                ? prototype.parameters().size()
                : 0;
    }

    private List<Parameter> parameters(int id) {
        if (!(btf.type(id) instanceof BtfType.Func function)
                || !(btf.type(function.prototype()) instanceof BtfType.Prototype prototype)) {
            throw unsupported(SignatureFault.WITHOUT_PROTOTYPE).withErrno(global ? Errno.EFAULT : Errno.EINVAL);
        }
        int count = prototype.parameters().size();
        if (count > MAX_PARAMETERS) {
            checkManyParameters(function.name(), count);
        }
        if (!isSupportedResult(prototype.returnType())) {
            throw unsupported(SignatureFault.RESULT_NOT_SCALAR, function.name())
                    .withErrno(profile.has(Behaviour.ARENA_TYPE_TAGS) ? Errno.EOPNOTSUPP : Errno.EINVAL);
        }
        List<BtfType.DeclTag> declared = count == 0 ? List.of() : declaredTags(id);
        List<Parameter> parameters = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int type = prototype.parameters().get(i).type();
            Set<Tag> tags = tags(declared, i);
            if (pointsIntoArena(type)) {
                tags.add(Tag.ARENA);
            }
            parameters.add(parameter(function.name(), i, btf.underlying(type), tags));
        }
        return List.copyOf(parameters);
    }

    private void checkManyParameters(String function, int count) {
        if (!profile.has(Behaviour.STACK_ARGUMENTS)) {
            throw unsupported(SignatureFault.TOO_MANY_PARAMETERS, function, count, MAX_PARAMETERS);
        }
        if (count > MAX_PARAMETERS + Limits.MAX_STACK_ARGUMENTS) {
            throw SignatureFault.TOO_MANY_STACK_ARGUMENTS.refusal(
                    MAX_PARAMETERS + Limits.MAX_STACK_ARGUMENTS, function, count);
        }
        if (global) {
            throw SignatureFault.GLOBAL_WITH_STACK_ARGUMENTS.refusal(function, count, MAX_PARAMETERS);
        }
    }

    private boolean isSupportedResult(int id) {
        BtfType type = btf.underlying(id);
        return Types.isIntegerOrEnum(type)
                || (type.kind() == BtfKind.VOID && profile.has(Behaviour.VOID_GLOBAL_FUNCTIONS))
                || pointsIntoArena(id);
    }

    private boolean pointsIntoArena(int id) {
        if (!(btf.underlying(id) instanceof BtfType.Pointer pointer)) {
            return false;
        }
        for (int next = pointer.target(); btf.type(next) instanceof BtfType.Modifier tag; next = tag.target()) {
            if (tag.kind() == BtfKind.TYPE_TAG && !tag.attribute() && tag.name().equals("arena")) {
                return profile.has(Behaviour.ARENA_TYPE_TAGS);
            }
        }
        return false;
    }

    private List<BtfType.DeclTag> declaredTags(int function) {
        List<BtfType.DeclTag> tags = new ArrayList<>();
        int end = profile.has(Behaviour.TAGGED_PARAMETERS) ? btf.typeCount() : 0;
        for (int id = 1; id < end; id++) {
            if (btf.kind(id) == BtfKind.DECL_TAG
                    && btf.type(id) instanceof BtfType.DeclTag tag
                    && tag.target() == function
                    && tag.name().startsWith(TAG_PREFIX)) {
                tags.add(tag);
            }
        }
        return tags;
    }

    private Set<Tag> tags(List<BtfType.DeclTag> declared, int index) {
        if (!checksTags
                && declared.stream().filter(tag -> tag.component() == index).count() > 1) {
            throw SignatureFault.SEVERAL_TAGS.refusal(index);
        }
        Set<Tag> tags = EnumSet.noneOf(Tag.class);
        for (BtfType.DeclTag declaration : declared) {
            if (declaration.component() != index) {
                continue;
            }
            if (!global) {
                throw SignatureFault.TAG_ON_STATIC_FUNCTION.refusal(index);
            }
            Tag tag = switch (declaration.name().substring(TAG_PREFIX.length())) {
                case "ctx" -> Tag.CONTEXT;
                case "trusted" -> profile.has(Behaviour.OBJECT_PARAMETERS) ? Tag.TRUSTED : null;
                case "untrusted" -> profile.has(Behaviour.UNTRUSTED_PARAMETERS) ? Tag.UNTRUSTED : null;
                case "nonnull" -> Tag.NONNULL;
                case "nullable" -> profile.has(Behaviour.OBJECT_PARAMETERS) ? Tag.NULLABLE : null;
                case "arena" -> profile.has(Behaviour.OBJECT_PARAMETERS) ? Tag.ARENA : null;
                default -> null;
            };
            if (tag != null) {
                tags.add(tag);
            } else if (checksTags) {
                throw SignatureFault.UNKNOWN_TAG.refusal(index);
            }
        }
        return tags;
    }

    private Parameter parameter(String function, int index, BtfType type, Set<Tag> tags) {
        if (type instanceof BtfType.Pointer pointer) {
            TypeRef pointee = new TypeRef(btf, pointer.target(), false);
            if (profile.has(Behaviour.GLOBAL_FUNCTIONS_TAKE_MEMORY)
                    || ContextTypes.isContext(profile, contextType(), pointee)) {
                return pointer(function, index, pointer, tags);
            }
            ContextTypes.remarkUnlessStruct(profile, log, index, pointee);
        }
        if (tags.contains(Tag.CONTEXT) && !checksTags) {
            throw SignatureFault.CONTEXT_NOT_A_POINTER.refusal(index);
        }
        if (!tags.isEmpty() && (checksTags || !Types.isIntegerOrEnum(type))) {
            throw SignatureFault.TAG_ON_NON_POINTER.refusal(index);
        }
        if (!Types.isIntegerOrEnum(type)) {
            throw unsupported(SignatureFault.UNSUPPORTED_PARAMETER, index, type, function);
        }
        return new Parameter.Scalar();
    }

    private ProgramType contextType() {
        VerifiedProgram replaced = program.type() == ProgramType.EXT ? program.targetProgram() : null;
        return replaced == null ? program.type() : replaced.program().type();
    }

    private Parameter pointer(String function, int index, BtfType.Pointer declared, Set<Tag> tags) {
        TypeRef pointee = new TypeRef(btf, declared.target(), false);
        ProgramType type = contextType();
        if (tags.contains(Tag.CONTEXT)) {
            requireCompatible(index, tags.size() == 1);
            ContextTypes.checkTagged(program, type, index, pointee);
            return new Parameter.Context();
        }
        if (ContextTypes.isContext(profile, type, pointee)) {
            requireCompatible(index, tags.isEmpty());
            return new Parameter.Context();
        }
        TypeRef object = Types.underlying(pointee);
        if (isDynptr(object.type())) {
            requireCompatible(index, tags.isEmpty());
            return new Parameter.Dynptr();
        }
        if (tags.contains(Tag.TRUSTED)) {
            requireCompatible(index, !tags.contains(Tag.NONNULL));
            return new Parameter.KernelObject(
                    KernelCounterpart.of(profile, index, object.type()),
                    Qualifiers.of(Qualifier.TRUSTED).plusIf(tags.contains(Tag.NULLABLE), Qualifier.NULLABLE));
        }
        if (tags.contains(Tag.UNTRUSTED)) {
            requireAlone(index, SignatureFault.UNTRUSTED_WITH_OTHER_TAGS, tags);
            return untrusted(index, object.type());
        }
        if (tags.contains(Tag.ARENA)) {
            requireAlone(index, SignatureFault.ARENA_WITH_OTHER_TAGS, tags);
            return new Parameter.Arena();
        }
        if (!global) {
            throw unsupported(SignatureFault.UNSUPPORTED_PARAMETER, index, declared, function);
        }
        return memory(index, object, tags);
    }

    private boolean isDynptr(BtfType type) {
        return profile.has(Behaviour.TAGGED_PARAMETERS)
                && type.name().equals("bpf_dynptr")
                && (type instanceof BtfType.Composite || (type instanceof BtfType.Forward forward && !forward.union()));
    }

    private Parameter untrusted(int index, BtfType type) {
        boolean wholeInteger = type instanceof BtfType.Int integer
                && integer.bitOffset() == 0
                && integer.bits() >= Byte.SIZE
                && Integer.bitCount(integer.bits()) == 1;
        if (wholeInteger || type instanceof BtfType.Enumeration || type.kind() == BtfKind.VOID) {
            return new Parameter.Memory(0, Qualifiers.of(Qualifier.READ_ONLY, Qualifier.UNTRUSTED));
        }
        TypeRef counterpart = KernelCounterpart.of(profile, index, type);
        if (!(counterpart.type() instanceof BtfType.Composite)) {
            throw SignatureFault.UNSUPPORTED_UNTRUSTED_TYPE.refusal(index, counterpart.type());
        }
        return new Parameter.KernelObject(counterpart, Qualifiers.of(Qualifier.UNTRUSTED));
    }

    private Parameter memory(int index, TypeRef object, Set<Tag> tags) {
        requireCompatible(index, !tags.contains(Tag.NULLABLE));
        int size = object.unsignedSize().orElseThrow(() -> SignatureFault.SIZE_UNKNOWN.refusal(index, object.type()));
        return new Parameter.Memory(size, Qualifiers.NONE.plusIf(!tags.contains(Tag.NONNULL), Qualifier.NULLABLE));
    }

    private void requireCompatible(int index, boolean compatible) {
        if (!compatible && checksTags) {
            throw SignatureFault.CONFLICTING_TAGS.refusal(index);
        }
    }

    private static void requireAlone(int index, Fault otherwise, Set<Tag> tags) {
        if (tags.size() > 1) {
            throw otherwise.refusal(index);
        }
    }

    /** A static function is verified with its caller, so newer kernels do not log that its type cannot be used. */
    private Refusal unsupported(Fault fault, Object... facts) {
        return global || !profile.has(Behaviour.STATIC_SIGNATURES_FAIL_SILENTLY)
                ? fault.refusal(facts)
                : Refusal.silent(RejectionKind.TYPE_INFO, Errno.EINVAL);
    }
}
