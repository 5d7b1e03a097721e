package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.AttachFault;
import java.util.List;

/**
 * The prototypes that the kernel can call from BPF, or put a trampoline on. Predicts {@code btf_distill_func_proto}.
 */
public final class CallingConvention {
    private static final int MAX_ARGUMENTS = 12;
    private static final int MAX_ARGUMENT_BYTES = 16;
    private static final int UNSUPPORTED = -1;

    private CallingConvention() {}

    /** Returns the size of the result of a prototype that the kernel supports, and refuses any other. */
    public static int check(Profile profile, String name, TypeRef prototype) {
        BtfType.Prototype signature = (BtfType.Prototype) prototype.type();
        List<BtfType.Parameter> parameters = signature.parameters();
        if (parameters.size() > MAX_ARGUMENTS
                || (parameters.size() == MAX_ARGUMENTS && !profile.has(Behaviour.TWELVE_ARGUMENTS))) {
            throw AttachFault.TOO_MANY_ARGUMENTS.refusal(name, parameters.size());
        }
        BtfType result = prototype.btf().underlying(signature.returnType());
        int resultSize = signature.returnType() == 0 ? 0 : size(profile, result);
        if (resultSize < 0 || result instanceof BtfType.Composite) {
            throw AttachFault.UNSUPPORTED_RESULT.refusal(name, result);
        }
        for (int i = 0; i < parameters.size(); i++) {
            int id = parameters.get(i).type();
            if (id == 0 && i == parameters.size() - 1) {
                throw AttachFault.VARIADIC.refusal(name);
            }
            BtfType type = prototype.btf().underlying(id);
            int size = id == 0 ? 0 : size(profile, type);
            if (size < 0 || size > MAX_ARGUMENT_BYTES) {
                throw AttachFault.UNSUPPORTED_ARGUMENT.refusal(name, i, type);
            }
            if (size == 0) {
                throw AttachFault.VOID_ARGUMENT.refusal(name);
            }
        }
        return resultSize;
    }

    private static int size(Profile profile, BtfType type) {
        if (type instanceof BtfType.Int integer) {
            return integer.size();
        }
        if (type instanceof BtfType.Enumeration enumeration) {
            return enumeration.size();
        }
        if (type instanceof BtfType.Composite composite) {
            boolean passable =
                    profile.has(type.kind() == BtfKind.STRUCT ? Behaviour.STRUCT_ARGUMENTS : Behaviour.UNION_ARGUMENTS);
            return passable ? composite.size() : UNSUPPORTED;
        }
        return type.kind() == BtfKind.PTR ? Long.BYTES : UNSUPPORTED;
    }
}
