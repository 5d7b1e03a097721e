package dev.bpftwin.verifier.internal.access;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.SignatureFault;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the one kernel type that a parameter's type stands for: of the same kind, and name but for any flavour.
 * Predicts {@code btf_get_ptr_to_btf_id}.
 */
final class KernelCounterpart {
    private KernelCounterpart() {}

    static TypeRef of(Profile profile, int index, BtfType local) {
        Btf kernel = local.name().isEmpty() ? null : profile.kernelTypes().orElse(null);
        if (kernel == null) {
            throw SignatureFault.NO_KERNEL_TYPES.refusal(index, local, local.name());
        }
        List<Integer> found = candidates(kernel, local);
        int count = found.size();
        if (found.isEmpty()) {
            for (ModuleBtf module : profile.facts().modules()) {
                count += candidates(module.btf(), local).size();
            }
        }
        if (count == 0) {
            throw SignatureFault.NO_KERNEL_TYPE.refusal(index, local, local.name());
        }
        if (count > 1) {
            throw SignatureFault.AMBIGUOUS_KERNEL_TYPE.refusal(index, local, local.name());
        }
        if (found.isEmpty()) {
            throw SignatureFault.MODULE_TYPE.refusal(index, local, local.name());
        }
        return new TypeRef(kernel, found.get(0), true);
    }

    private static List<Integer> candidates(Btf btf, BtfType local) {
        String name = withoutFlavour(local.name());
        List<Integer> found = new ArrayList<>();
        for (int id = btf.firstId(); id < btf.typeCount(); id++) {
            if (btf.kind(id) == local.kind()
                    && withoutFlavour(btf.type(id).name()).equals(name)) {
                found.add(id);
            }
        }
        return found;
    }

    /** A flavour follows the last run of exactly three underscores within a name. */
    private static String withoutFlavour(String name) {
        for (int at = name.lastIndexOf("___", name.length() - 4); at > 0; at = name.lastIndexOf("___", at - 1)) {
            if (name.charAt(at - 1) != '_' && name.charAt(at + 3) != '_') {
                return name.substring(0, at);
            }
        }
        return name;
    }
}
