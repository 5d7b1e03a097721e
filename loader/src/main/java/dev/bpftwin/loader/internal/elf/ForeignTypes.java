package dev.bpftwin.loader.internal.elf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import java.util.HashSet;
import java.util.Set;

/**
 * Mends the types that libbpf never meets. A kernel refuses all of an object's BTF for one such type, which would cost
 * every program its function types and source lines.
 */
final class ForeignTypes {
    static final Set<String> MEMORY_BUILTINS = Set.of("memset", "memcpy", "memmove", "memcmp");

    private ForeignTypes() {}

    /** Blanks the declarations of what neither the object nor the kernel defines. */
    static void dropUndefined(Btf compiled, BtfBuilder out) {
        Set<Integer> supplied = new HashSet<>();
        Set<Integer> dropped = new HashSet<>();
        for (int id = 1; id < compiled.typeCount(); id++) {
            if (compiled.kind(id) == BtfKind.DATASEC
                    && compiled.type(id) instanceof BtfType.Section section
                    && ExternReader.holdsExterns(section)) {
                section.entries().forEach(entry -> supplied.add(entry.type()));
            }
        }
        for (int id = 1; id < compiled.typeCount(); id++) {
            if (isExtern(compiled, id) && !supplied.contains(id)) {
                dropped.add(id);
                blank(id, out);
            }
        }
        for (int id = 1; !dropped.isEmpty() && id < compiled.typeCount(); id++) {
            if (compiled.type(id) instanceof BtfType.DeclTag tag && dropped.contains(tag.target())) {
                blank(id, out);
            }
        }
    }

    static boolean isExtern(Btf btf, int id) {
        return switch (btf.kind(id)) {
            case FUNC -> ((BtfType.Func) btf.type(id)).linkage() == BtfType.Func.EXTERN;
            case VAR -> ((BtfType.Variable) btf.type(id)).linkage() == BtfType.Func.EXTERN;
            default -> false;
        };
    }

    /** Puts a harmless type in a type's place, as the ids of the others must stay. */
    static void blank(int id, BtfBuilder out) {
        out.set(id, new BtfType.Pointer(0));
    }

    /** rustc names its pointers, and exports its memory builtins, which are safe only for their callers' arguments. */
    static void mendAsAya(Btf compiled, BtfBuilder out) {
        for (int id = 1; id < compiled.typeCount(); id++) {
            BtfType type = compiled.type(id);
            if (type instanceof BtfType.Pointer) {
                out.set(id, type);
            } else if (type instanceof BtfType.Func function
                    && function.linkage() == BtfType.Func.GLOBAL
                    && MEMORY_BUILTINS.contains(function.name())) {
                out.set(id, new BtfType.Func(function.name(), function.prototype(), BtfType.Func.STATIC));
            }
        }
    }
}
