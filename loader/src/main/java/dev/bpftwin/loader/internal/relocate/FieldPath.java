package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.loader.Stage;
import dev.bpftwin.loader.internal.model.Failure;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The way from a root type to a field. Anonymous members are no steps, since another kernel may nest them otherwise.
 *
 * @param steps first an index into an array of roots, then named members and array elements
 */
record FieldPath(TypeRef root, List<Step> steps, long bitOffset) {
    /**
     * A member, or an element if the name is empty.
     *
     * @param trailing whether this is its struct's last member, where an array of length 0 has any length
     */
    record Step(String name, int index, int type, int bitfieldSize, boolean trailing) {
        static Step element(int index, int type) {
            return new Step("", index, type, 0, false);
        }

        static Step member(BtfType.Composite owner, int index) {
            BtfType.Member member = owner.members().get(index);
            return new Step(
                    member.name(),
                    index,
                    member.type(),
                    member.bitfieldSize(),
                    index == owner.members().size() - 1);
        }

        boolean isElement() {
            return name.isEmpty();
        }

        boolean admits(BtfType.Array array, int element) {
            return element < array.length() || (trailing && array.length() == 0);
        }
    }

    private record Found(Step step, long bitOffset) {}

    /** Follows the indices that a compiler recorded. */
    static FieldPath follow(TypeRef root, List<Integer> indices) {
        List<Step> steps = new ArrayList<>(List.of(Step.element(indices.get(0), root.id())));
        long bitOffset = elementBits(root, indices.get(0));
        TypeRef current = root;
        for (int index : indices.subList(1, indices.size())) {
            BtfType type = current.underlying();
            if (type instanceof BtfType.Composite owner
                    && index < owner.members().size()) {
                Step step = Step.member(owner, index);
                if (!step.name().isEmpty()) {
                    steps.add(step);
                }
                bitOffset += owner.members().get(index).bitOffset();
                current = current.to(step.type());
            } else if (type instanceof BtfType.Array array && last(steps).admits(array, index)) {
                steps.add(Step.element(index, array.element()));
                current = current.to(array.element());
                bitOffset += elementBits(current, index);
            } else {
                throw Failure.malformed("the CO-RE access " + indices + " leads out of " + root);
            }
        }
        return new FieldPath(root, steps, bitOffset);
    }

    /** Finds the same field, by its names, under another root. */
    Optional<FieldPath> within(TypeRef target) {
        List<Step> matched = new ArrayList<>(List.of(Step.element(steps.get(0).index(), target.id())));
        long offset = elementBits(target, steps.get(0).index());
        for (Step step : steps.subList(1, steps.size())) {
            TypeRef current = target.to(last(matched).type());
            if (!step.isElement()) {
                Found found = find(step, current, 0);
                if (found == null) {
                    return Optional.empty();
                }
                matched.add(found.step());
                offset += found.bitOffset();
            } else if (current.underlying() instanceof BtfType.Array array
                    && last(matched).admits(array, step.index())) {
                matched.add(Step.element(step.index(), array.element()));
                offset += elementBits(target.to(array.element()), step.index());
            } else {
                return Optional.empty();
            }
        }
        return Optional.of(new FieldPath(target, matched, offset));
    }

    private @Nullable Found find(Step wanted, TypeRef container, int depth) {
        TypeRelations.limit(depth);
        if (container.underlying() instanceof BtfType.Composite owner) {
            for (int index = 0; index < owner.members().size(); index++) {
                BtfType.Member member = owner.members().get(index);
                if (member.name().equals(wanted.name())) {
                    return TypeRelations.interchangeable(root.to(wanted.type()), container.to(member.type()))
                            ? new Found(Step.member(owner, index), member.bitOffset())
                            : null;
                }
                Found inner = member.name().isEmpty() ? find(wanted, container.to(member.type()), depth + 1) : null;
                if (inner != null) {
                    return new Found(inner.step(), member.bitOffset() + inner.bitOffset());
                }
            }
        }
        return null;
    }

    private static long elementBits(TypeRef element, int index) {
        return (long) index * element.size() * Byte.SIZE;
    }

    private static Step last(List<Step> steps) {
        return steps.get(steps.size() - 1);
    }

    boolean isBitfield() {
        return last(steps).bitfieldSize() != 0;
    }

    TypeRef fieldType() {
        return root.to(last(steps).type());
    }

    /** Returns how many bytes an instruction moves when it accesses the field directly; 0 for a bitfield. */
    int accessBytes() {
        TypeRef type = fieldType();
        for (int depth = 0; type.underlying() instanceof BtfType.Array array; depth++) {
            TypeRelations.limit(depth);
            type = type.to(array.element());
        }
        return isBitfield() ? 0 : type.size();
    }

    /** Answers a query of any field kind. */
    long measure(CoreKind kind, ByteOrder order) {
        if (kind == CoreKind.FIELD_EXISTS) {
            return 1;
        }
        int bytes = loadBytes();
        long offset = isBitfield() ? bitOffset / Byte.SIZE / bytes * bytes : bitOffset / Byte.SIZE;
        long bits = isBitfield() ? last(steps).bitfieldSize() : (long) bytes * Byte.SIZE;
        long bitsBefore = bitOffset - offset * Byte.SIZE;
        return switch (kind) {
            case FIELD_OFFSET -> offset;
            case FIELD_SIZE -> bytes;
            case FIELD_SIGNED -> isSigned(fieldType().underlying()) ? 1 : 0;
            case FIELD_RIGHT_SHIFT -> Long.SIZE - bits;
            default ->
                order.equals(ByteOrder.LITTLE_ENDIAN)
                        ? Long.SIZE - bitsBefore - bits
                        : Long.SIZE - (long) bytes * Byte.SIZE + bitsBefore;
        };
    }

    /** Returns the field's size or, for a bitfield, that of the smallest aligned load that holds all of it. */
    private int loadBytes() {
        int bytes = fieldType().size();
        if (!isBitfield()) {
            return bytes;
        }
        while (bytes == 0
                || bitOffset % ((long) bytes * Byte.SIZE) + last(steps).bitfieldSize() > (long) bytes * Byte.SIZE) {
            if (bytes == 0 || bytes >= Long.BYTES) {
                throw new Failure(
                        Stage.RELOCATION, Errno.E2BIG, "no aligned load of up to 8 bytes holds the bitfield " + this);
            }
            bytes *= 2;
        }
        return bytes;
    }

    private static boolean isSigned(BtfType type) {
        return type instanceof BtfType.Int integer
                ? (integer.encoding() & BtfType.Int.SIGNED) != 0
                : type instanceof BtfType.Enumeration values && values.signed();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(root.toString());
        for (Step step : steps.subList(steps.get(0).index() == 0 ? 1 : 0, steps.size())) {
            text.append(step.isElement() ? "[" + step.index() + "]" : "." + step.name());
        }
        return text.toString();
    }
}
