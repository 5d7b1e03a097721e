package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Finds the special fields of the structs that a program could allocate, and checks who owns whom. Predicts
 * {@code btf_parse_struct_metas} and {@code btf_check_and_fixup_fields}.
 */
final class AllocatedStructs {
    private static final int MAX_OWNERSHIP_DEPTH = 8;

    /** A member of one of these types, or a kptr, makes the kernel look at a struct. */
    private static final Set<FieldKind> TELLING = EnumSet.of(
            FieldKind.SPIN_LOCK,
            FieldKind.LIST_HEAD,
            FieldKind.LIST_NODE,
            FieldKind.RB_ROOT,
            FieldKind.RB_NODE,
            FieldKind.REFCOUNT);

    private AllocatedStructs() {}

    static Map<Integer, SpecialFields> find(Profile profile, Btf btf) {
        Set<FieldKind> wanted = EnumSet.of(FieldKind.RESILIENT_LOCK);
        boolean kptrs = profile.has(Behaviour.KPTR_EXCHANGE_IN_OBJECTS);
        if (kptrs) {
            wanted.addAll(EnumSet.of(FieldKind.UNREFERENCED_KPTR, FieldKind.REFERENCED_KPTR, FieldKind.PERCPU_KPTR));
        }
        wanted.addAll(TELLING);
        FieldSearch search = new FieldSearch(profile, btf, wanted);
        BitSet telling = new BitSet();
        TELLING.stream()
                .filter(search::exists)
                .forEach(kind -> btf.find(kind.logName(), BtfKind.STRUCT).ifPresent(telling::set));
        for (int id = 1; id < btf.typeCount(); id++) {
            if (kptrs && search.isKptr(id)) {
                telling.set(id);
            }
        }
        Map<Integer, SpecialFields> structs = new LinkedHashMap<>();
        for (int id = 1; id < btf.typeCount() && !telling.isEmpty(); id++) {
            if (btf.kind(id) == BtfKind.STRUCT
                    && btf.type(id) instanceof BtfType.Composite struct
                    && struct.members().stream().anyMatch(member -> telling.get(member.type()))) {
                SpecialFields fields = search.in(id, struct.size());
                FieldSearch.require(!fields.isEmpty(), Errno.EFAULT);
                structs.put(id, fields);
            }
        }
        boolean byDepth = profile.has(Behaviour.BOUNDED_OWNERSHIP_DEPTH);
        structs.values().forEach(fields -> checkRoots(fields, structs, !byDepth));
        if (byDepth) {
            Map<Integer, Integer> depths = new HashMap<>();
            structs.keySet().forEach(id -> depth(id, MAX_OWNERSHIP_DEPTH, structs, depths));
        }
        return structs;
    }

    /** Cycles are ruled out by allowing no root below a struct that is both a root and a node. */
    private static void checkRoots(SpecialFields fields, Map<Integer, SpecialFields> structs, boolean forbidChains) {
        for (SpecialField field : fields.all()) {
            if (field.kind().isGraphRoot()) {
                SpecialFields held = structs.getOrDefault(field.requireTarget().id(), SpecialFields.NONE);
                FieldSearch.require(!held.isEmpty(), Errno.EFAULT);
                FieldSearch.require(!(forbidChains && fields.hasGraphNode() && held.hasGraphRoot()), Errno.ELOOP);
            }
        }
    }

    /** Returns the length of the longest chain of ownership from a struct, which must be within {@code allowed}. */
    private static int depth(int id, int allowed, Map<Integer, SpecialFields> structs, Map<Integer, Integer> known) {
        SpecialFields fields = structs.get(id);
        if (fields == null) {
            return 0;
        }
        FieldSearch.require(allowed > 0, Errno.ELOOP);
        int depth = known.getOrDefault(id, 0);
        if (depth == 0) {
            for (SpecialField field : fields.all()) {
                if (field.target() != null && !field.target().kernel() && field.kind() != FieldKind.UNREFERENCED_KPTR) {
                    depth = Math.max(depth, depth(field.target().id(), allowed - 1, structs, known));
                }
            }
            known.put(id, ++depth);
        }
        FieldSearch.require(depth <= allowed, Errno.ELOOP);
        return depth;
    }
}
