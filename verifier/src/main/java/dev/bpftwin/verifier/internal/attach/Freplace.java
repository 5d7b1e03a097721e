package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.btf.LoadedBtf;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.program.SubprogramSummary;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.ExtensionFault;
import java.util.List;

/**
 * Checks that an extension has the signature of the function that it replaces. Predicts {@code btf_check_type_match}.
 */
final class Freplace {
    private Freplace() {}

    static void check(Program extension, List<SubprogramSummary> own, TypeRef original) {
        LoadedBtf types = extension.request().functions().isEmpty() ? null : extension.btf();
        if (types == null) {
            throw ExtensionFault.WITHOUT_BTF.refusal();
        }
        Signature ours = Signature.of(types.ref(own.get(0).typeId()));
        Signature theirs = Signature.of(original);
        if (ours.count() != theirs.count()) {
            throw ExtensionFault.OTHER_ARGUMENT_COUNT.refusal(ours.name(), ours.count(), theirs.name(), theirs.count());
        }
        if (!isAlike(ours.result(), theirs.result())) {
            throw ExtensionFault.OTHER_RESULT_TYPE.refusal(ours.result(), ours.name(), theirs.result(), theirs.name());
        }
        for (int i = 0; i < ours.count(); i++) {
            checkParameter(ours, theirs, i);
        }
    }

    private static void checkParameter(Signature ours, Signature theirs, int i) {
        BtfType our = ours.parameter(i);
        BtfType their = theirs.parameter(i);
        if (!isAlike(our, their)) {
            throw ExtensionFault.OTHER_ARGUMENT_TYPE.refusal(i, ours.name(), our, theirs.name(), their);
        }
        if (our.kind() != BtfKind.ARRAY && ours.size(i) != theirs.size(i)) {
            throw ExtensionFault.OTHER_ARGUMENT_SIZE.refusal(
                    i, ours.name(), ours.size(i), theirs.name(), theirs.size(i));
        }
        if (our instanceof BtfType.Int || our instanceof BtfType.Enumeration) {
            return;
        }
        String ourStruct = ours.contextName(i);
        String theirStruct = theirs.contextName(i);
        if (!ourStruct.equals(theirStruct)) {
            throw ExtensionFault.OTHER_CONTEXT.refusal(i, ours.name(), ourStruct, theirs.name(), theirStruct);
        }
    }

    /** Compares what the first word of a type's record says: its kind, its number of items and its flag. */
    private static boolean isAlike(BtfType one, BtfType other) {
        if (one instanceof BtfType.Enumeration first && other instanceof BtfType.Enumeration second) {
            return first.kind() == second.kind()
                    && first.signed() == second.signed()
                    && first.values().size() == second.values().size();
        }
        if (one instanceof BtfType.Composite first && other instanceof BtfType.Composite second) {
            return first.kind() == second.kind()
                    && first.members().size() == second.members().size();
        }
        return one.kind() == other.kind();
    }

    private record Signature(TypeRef function, BtfType.Prototype prototype) {
        static Signature of(TypeRef function) {
            BtfType.Func func = (BtfType.Func) function.type();
            if (func.linkage() != BtfType.Func.GLOBAL) {
                throw ExtensionFault.NOT_GLOBAL.refusal(func.name());
            }
            return new Signature(function, (BtfType.Prototype) function.btf().type(func.prototype()));
        }

        String name() {
            return function.name();
        }

        int count() {
            return prototype.parameters().size();
        }

        BtfType result() {
            return function.btf().underlying(prototype.returnType());
        }

        BtfType parameter(int i) {
            return function.btf().underlying(prototype.parameters().get(i).type());
        }

        int size(int i) {
            return function.btf().sizeOf(prototype.parameters().get(i).type()).orElse(0);
        }

        String contextName(int i) {
            if (!(parameter(i) instanceof BtfType.Pointer pointer)) {
                throw ExtensionFault.UNRECOGNIZED_ARGUMENT.refusal(i, name());
            }
            return function.btf()
                    .composite(pointer.target())
                    .orElseThrow(() -> ExtensionFault.ARGUMENT_NOT_CONTEXT.refusal(i, name()))
                    .name();
        }
    }
}
