package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.HashMap;
import java.util.Map;

/** Types that the kernel holds: a program's, which passed the checker, or its own. */
public final class LoadedBtf {
    private final Btf btf;
    private final boolean kernel;
    private final Map<Integer, SpecialFields> structs;

    LoadedBtf(Btf btf, boolean kernel, Map<Integer, SpecialFields> structs) {
        this.btf = btf;
        this.kernel = kernel;
        this.structs = structs;
    }

    public static LoadedBtf ofKernel(Btf btf) {
        return new LoadedBtf(btf, true, Map.of());
    }

    public Btf btf() {
        return btf;
    }

    /** Tells whether these are the kernel's or a module's types. */
    public boolean isKernel() {
        return kernel;
    }

    public TypeRef ref(int id) {
        return new TypeRef(btf, id, kernel);
    }

    /** Returns the {@link SpecialFields#layout} of each struct that has special fields, by its id. */
    public Map<Integer, Map<Integer, FieldKind>> specialFieldLayouts() {
        Map<Integer, Map<Integer, FieldKind>> layouts = new HashMap<>();
        structs.forEach((id, fields) -> layouts.put(id, fields.layout()));
        return layouts;
    }

    /** Returns the special fields that a struct has when a program allocates it. */
    public SpecialFields specialFields(int structId) {
        return structs.getOrDefault(structId, SpecialFields.NONE);
    }
}
