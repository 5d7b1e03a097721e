package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.FactSet;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Types that the kernel holds: a program's, which passed the checker, or its own. It stands for the kernel's
 * {@code struct btf}.
 */
public final class LoadedBtf {
    private final Btf btf;
    private final @Nullable FactSet checkedUnder;
    private final Map<Integer, SpecialFields> structs;

    private LoadedBtf(Btf btf, @Nullable FactSet checkedUnder, Map<Integer, SpecialFields> structs) {
        this.btf = btf;
        this.checkedUnder = checkedUnder;
        this.structs = structs;
    }

    /** Finds the special fields of a program's structs, or refuses silently. */
    static LoadedBtf ofProgram(Profile profile, Btf btf) {
        return new LoadedBtf(btf, profile.known(), search(profile, btf));
    }

    public static LoadedBtf ofKernel(Btf btf) {
        return new LoadedBtf(btf, null, Map.of());
    }

    public Btf btf() {
        return btf;
    }

    /** Tells whether these are the kernel's or a module's types. */
    public boolean isKernel() {
        return checkedUnder == null;
    }

    public TypeRef ref(int id) {
        return new TypeRef(btf, id, isKernel());
    }

    /** Returns the special fields that a struct has when a program allocates it. */
    public SpecialFields specialFields(Profile asking, int structId) {
        Map<Integer, SpecialFields> found = structs;
        if (checkedUnder != null && !checkedUnder.isComplete()) {
            // They may hang on unknown facts. That makes undecided the programs that use them, and not all of the BTF.
            found = asking.table(Searches.class, unused -> new Searches(new ConcurrentHashMap<>()))
                    .results()
                    .computeIfAbsent(this, unused -> search(asking, btf));
        }
        return found.getOrDefault(structId, SpecialFields.NONE);
    }

    private static Map<Integer, SpecialFields> search(Profile profile, Btf btf) {
        return profile.has(Behaviour.ALLOCATED_OBJECTS) ? AllocatedStructs.find(profile, btf) : Map.of();
    }

    private record Searches(Map<LoadedBtf, Map<Integer, SpecialFields>> results) {}
}
