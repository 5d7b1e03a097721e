package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.loader.internal.model.CoreQuery;
import dev.bpftwin.loader.internal.model.Failure;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** A CO-RE query, understood in terms of the object's own types. */
final class Question {
    private static final int MAX_INDICES = 64;
    private static final Pattern INDICES = Pattern.compile("\\d{1,9}(?::\\d{1,9}){0," + (MAX_INDICES - 1) + "}");

    private final CoreKind kind;
    private final TypeRef root;
    private final ByteOrder order;
    private final List<Integer> indices = new ArrayList<>();

    Question(Btf btf, CoreQuery query) {
        kind = CoreKind.of(query.kind());
        root = new TypeRef(btf, query.rootType());
        order = btf.byteOrder();
        if (!INDICES.matcher(query.access()).matches()) {
            throw Failure.malformed("a CO-RE relocation of " + root + " has a malformed access string");
        }
        for (String index : query.access().split(":", -1)) {
            indices.add(Integer.valueOf(index));
        }
    }

    /** Returns the answer if the kernel has nothing like the root type, or nothing that fits. */
    Answer unmatched() {
        return switch (kind) {
            case FIELD_EXISTS, ENUMERATOR_EXISTS, TYPE_EXISTS, TYPE_MATCHES -> Answer.of(OptionalLong.of(1), 0);
            case TYPE_SIZE -> Answer.of(OptionalLong.of(root.size()), 0);
            case TARGET_TYPE_ID -> Answer.of(OptionalLong.empty(), 0);
            case LOCAL_TYPE_ID -> Answer.of(OptionalLong.empty(), root.id());
            case ENUMERATOR_VALUE ->
                Answer.missing("enumerator " + ownEnumerator().name() + " in " + root);
            default -> Answer.missing("field " + FieldPath.follow(root, indices));
        };
    }

    boolean concernsKernel() {
        return kind != CoreKind.LOCAL_TYPE_ID;
    }

    /** Returns the answer that one of the kernel's types gives, if it fits. */
    Optional<Answer> ask(TypeRef target) {
        return switch (kind.subject) {
            case TYPE -> askType(target);
            case ENUMERATOR -> askEnumerator(target);
            case FIELD -> {
                FieldPath ours = FieldPath.follow(root, indices);
                yield ours.within(target).map(theirs -> fieldAnswer(ours, theirs));
            }
        };
    }

    private Optional<Answer> askType(TypeRef target) {
        if (!(kind == CoreKind.TYPE_MATCHES
                ? TypeRelations.matches(root, target)
                : TypeRelations.compatible(root, target))) {
            return Optional.empty();
        }
        return Optional.of(
                switch (kind) {
                    case TARGET_TYPE_ID -> Answer.of(OptionalLong.empty(), target.id());
                    case TYPE_SIZE -> Answer.of(OptionalLong.of(root.size()), target.size());
                    default -> Answer.of(OptionalLong.of(1), 1);
                });
    }

    private Optional<Answer> askEnumerator(TypeRef target) {
        BtfType.Enumerator ours = ownEnumerator();
        if (!(target.underlying() instanceof BtfType.Enumeration type)) {
            return Optional.empty();
        }
        return type.values().stream()
                .filter(theirs -> Flavours.same(ours.name(), theirs.name()))
                .findFirst()
                .map(theirs -> kind == CoreKind.ENUMERATOR_EXISTS
                        ? Answer.of(OptionalLong.of(1), 1)
                        : Answer.of(
                                OptionalLong.empty(),
                                type.kind() == BtfKind.ENUM ? (int) theirs.value() : theirs.value()));
    }

    private BtfType.Enumerator ownEnumerator() {
        if (root.underlying() instanceof BtfType.Enumeration type
                && indices.size() == 1
                && indices.get(0) < type.values().size()) {
            return type.values().get(indices.get(0));
        }
        throw Failure.malformed("the CO-RE access " + indices + " is no enumerator of " + root);
    }

    private Answer fieldAnswer(FieldPath ours, FieldPath theirs) {
        // Compilers differ in which load they pick for a bitfield.
        boolean certain = !ours.isBitfield() || kind == CoreKind.FIELD_SIGNED || kind == CoreKind.FIELD_RIGHT_SHIFT;
        OptionalLong compiled = certain ? OptionalLong.of(ours.measure(kind, order)) : OptionalLong.empty();
        Answer.Resize resize = null;
        if (kind == CoreKind.FIELD_OFFSET && ours.accessBytes() != theirs.accessBytes()) {
            String obstacle = extendsWithZeros(ours) && extendsWithZeros(theirs)
                    ? null
                    : ours
                            + " has another size on this kernel, and must be read with BPF_CORE_READ_BITFIELD or a helper";
            resize = new Answer.Resize(ours.accessBytes(), theirs.accessBytes(), obstacle);
        }
        return new Answer(compiled, theirs.measure(kind, order), null, resize);
    }

    private static boolean extendsWithZeros(FieldPath field) {
        return !field.isBitfield()
                && field.fieldType().underlying() instanceof BtfType.Int integer
                && integer.encoding() != BtfType.Int.SIGNED;
    }
}
