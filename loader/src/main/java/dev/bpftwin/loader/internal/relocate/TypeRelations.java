package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The three ways in which an object's type can agree with a kernel's. */
public final class TypeRelations {
    private static final int MAX_DEPTH = 32;

    private TypeRelations() {}

    public static boolean sameKind(BtfKind local, BtfKind target) {
        return local == target || (isEnum(local) && isEnum(target));
    }

    private static boolean isEnum(BtfKind kind) {
        return kind == BtfKind.ENUM || kind == BtfKind.ENUM64;
    }

    /** Tells whether two types have the same shape, whatever their names, sizes and members. */
    public static boolean compatible(TypeRef local, TypeRef target) {
        return compatible(local, target, 0);
    }

    private static boolean compatible(TypeRef local, TypeRef target, int depth) {
        limit(depth);
        BtfType ours = local.underlying();
        BtfType theirs = target.underlying();
        if (ours instanceof BtfType.Int a && theirs instanceof BtfType.Int b) {
            return a.bitOffset() == 0 && b.bitOffset() == 0;
        }
        List<Integer> ourParts = parts(ours);
        List<Integer> theirParts = parts(theirs);
        return sameKind(ours.kind(), theirs.kind())
                && ours.kind() != BtfKind.FLOAT
                && ourParts.size() == theirParts.size()
                && IntStream.range(0, ourParts.size())
                        .allMatch(i -> compatible(local.to(ourParts.get(i)), target.to(theirParts.get(i)), depth + 1));
    }

    /** Returns what a pointer, an array or a prototype is built from. */
    private static List<Integer> parts(BtfType type) {
        if (type instanceof BtfType.Prototype prototype) {
            List<Integer> parts = new ArrayList<>(List.of(prototype.returnType()));
            prototype.parameters().forEach(parameter -> parts.add(parameter.type()));
            return parts;
        }
        if (type instanceof BtfType.Array array) {
            return List.of(array.element());
        }
        return type instanceof BtfType.Pointer pointer ? List.of(pointer.target()) : List.of();
    }

    /** Tells whether a member of one type can stand for a member of the other. */
    static boolean interchangeable(TypeRef local, TypeRef target) {
        BtfType ours = local.underlying();
        BtfType theirs = target.underlying();
        for (int depth = 0; ours instanceof BtfType.Array a && theirs instanceof BtfType.Array b; depth++) {
            limit(depth);
            ours = local.btf().underlying(a.element());
            theirs = target.btf().underlying(b.element());
        }
        return switch (ours.kind()) {
            case STRUCT, UNION -> theirs instanceof BtfType.Composite;
            case PTR, FLOAT -> theirs.kind() == ours.kind();
            case INT ->
                theirs instanceof BtfType.Int integer
                        && integer.bitOffset() == 0
                        && ((BtfType.Int) ours).bitOffset() == 0;
            case FWD, ENUM, ENUM64 ->
                sameKind(ours.kind(), theirs.kind())
                        && (ours.name().isEmpty()
                                || theirs.name().isEmpty()
                                || Flavours.same(ours.name(), theirs.name()));
            default -> false;
        };
    }

    /** Tells whether the target has all that the local type has, with the same names, sizes and signs. */
    public static boolean matches(TypeRef local, TypeRef target) {
        return matches(local, target, false, 0);
    }

    private static boolean matches(TypeRef local, TypeRef target, boolean behindPointer, int depth) {
        limit(depth);
        BtfType ours = local.underlying();
        BtfType theirs = target.underlying();
        if (!Flavours.same(ours.name(), theirs.name())) {
            return false;
        }
        if (ours instanceof BtfType.Composite || ours instanceof BtfType.Forward) {
            if (behindPointer || (ours instanceof BtfType.Forward && theirs instanceof BtfType.Forward)) {
                return declaredKind(ours) == declaredKind(theirs);
            }
            return ours instanceof BtfType.Composite a
                    && theirs instanceof BtfType.Composite b
                    && a.kind() == b.kind()
                    && covers(
                            a.members(),
                            b.members(),
                            (x, y) -> Flavours.same(x.name(), y.name())
                                    && matches(local.to(x.type()), target.to(y.type()), false, depth + 1));
        }
        if (ours instanceof BtfType.Enumeration a && theirs instanceof BtfType.Enumeration b) {
            return a.size() == b.size() && covers(a.values(), b.values(), (x, y) -> Flavours.same(x.name(), y.name()));
        }
        if (ours instanceof BtfType.Int a && theirs instanceof BtfType.Int b) {
            return a.size() == b.size() && ((a.encoding() ^ b.encoding()) & BtfType.Int.SIGNED) == 0;
        }
        if (ours instanceof BtfType.Array a && theirs instanceof BtfType.Array b && a.length() != b.length()) {
            return false;
        }
        List<Integer> ourParts = parts(ours);
        List<Integer> theirParts = parts(theirs);
        boolean behind = behindPointer || ours.kind() == BtfKind.PTR;
        return ours.kind() == theirs.kind()
                && ours.kind() != BtfKind.FLOAT
                && ourParts.size() == theirParts.size()
                && IntStream.range(0, ourParts.size())
                        .allMatch(i ->
                                matches(local.to(ourParts.get(i)), target.to(theirParts.get(i)), behind, depth + 1));
    }

    private static BtfKind declaredKind(BtfType type) {
        if (type instanceof BtfType.Forward forward) {
            return forward.union() ? BtfKind.UNION : BtfKind.STRUCT;
        }
        return type.kind();
    }

    private static <T> boolean covers(List<T> ours, List<T> theirs, BiPredicate<T, T> same) {
        return ours.size() <= theirs.size()
                && ours.stream().allMatch(x -> theirs.stream().anyMatch(y -> same.test(x, y)));
    }

    static void limit(int depth) {
        if (depth > MAX_DEPTH) {
            throw new Failure(
                    Stage.RELOCATION, Errno.EINVAL, "CO-RE cannot compare types that nest over " + MAX_DEPTH + " deep");
        }
    }
}
