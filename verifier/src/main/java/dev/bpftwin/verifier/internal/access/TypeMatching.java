package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import dev.bpftwin.verifier.internal.wording.Remark;
import java.util.Set;

/**
 * Whether an object of one type may stand where another is wanted. Predicts {@code btf_struct_ids_match},
 * {@code btf_type_ids_nocast_alias} and {@code __btf_type_is_scalar_struct}.
 */
public final class TypeMatching {
    private static final String ALIAS_SUFFIX = "___init";
    private static final int MAX_NESTING = 3;
    private static final Set<String> FREED_AFTER_RCU =
            Set.of("prog_test_ref_kfunc", "cgroup", "bpf_cpumask", "task_struct", "bpf_crypto_ctx", "bpf_ksock");

    private TypeMatching() {}

    /**
     * Tells whether a {@code want} starts at an offset within a {@code have}. An offset that leads nowhere is logged.
     *
     * @param strict whether the object itself must be one, and not just hold one
     * @param allocated whether the program allocated the object
     */
    public static boolean matches(
            Profile profile, TypeRef have, int offset, TypeRef want, boolean strict, boolean allocated, LogBuffer log) {
        if (offset == 0 && same(have, want)) {
            return true;
        }
        if (strict) {
            return false;
        }
        try {
            StructWalk walk = new StructWalk(profile, have, 1, allocated);
            StructWalk.Step step = walk.step(have.id(), offset);
            while (step instanceof StructWalk.Nested nested) {
                if (nested.startsObject() && same(have.sibling(nested.type()), want)) {
                    return true;
                }
                step = walk.step(nested.type(), nested.offset());
            }
        } catch (Refusal dead) {
            log.write(log.text(dead));
        }
        return false;
    }

    /** Tells whether two are one type; a module's BTF shares the kernel's types. */
    public static boolean same(TypeRef a, TypeRef b) {
        return a.id() == b.id() && (a.equals(b) || (isOfKernelProper(a) && isOfKernelProper(b)));
    }

    private static boolean isOfKernelProper(TypeRef type) {
        return type.kernel()
                && (type.btf().firstId() == 1 || type.id() < type.btf().firstId());
    }

    /** Tells whether one is the other under a name that says that they must not be mixed up. */
    public static boolean isNoCastAlias(TypeRef a, TypeRef b) {
        return a.name().equals(b.name().concat(ALIAS_SUFFIX))
                || b.name().equals(a.name().concat(ALIAS_SUFFIX));
    }

    /** Tells whether objects of a type outlive any RCU section that saw them. */
    public static boolean isRcuProtected(TypeRef type) {
        return !type.kernel() || (type.type().kind() == BtfKind.STRUCT && FREED_AFTER_RCU.contains(type.name()));
    }

    /** Tells whether a type is a struct or union that holds nothing but numbers. */
    public static boolean isScalarStruct(TypeRef type, LogBuffer log) {
        return type.type() instanceof BtfType.Composite struct && holdsScalars(type.btf(), struct, 0, log);
    }

    private static boolean holdsScalars(Btf btf, BtfType.Composite struct, int depth, LogBuffer log) {
        for (BtfType.Member member : struct.members()) {
            BtfType type = btf.underlying(member.type());
            if (type instanceof BtfType.Composite inner) {
                if (depth == MAX_NESTING) {
                    log.say(Remark.STRUCT_TOO_DEEP);
                }
                if (depth == MAX_NESTING || !holdsScalars(btf, inner, depth + 1, log)) {
                    return false;
                }
            } else {
                if (type instanceof BtfType.Array array && array.length() != 0) {
                    type = btf.underlying(array.element());
                }
                if (type.kind() != BtfKind.INT && type.kind() != BtfKind.ENUM) {
                    return false;
                }
            }
        }
        return true;
    }
}
