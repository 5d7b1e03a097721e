package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.RejectionKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds special fields in a struct or a data section, through arrays and nested structs. Predicts
 * {@code btf_find_field}.
 */
final class FieldSearch {
    private static final int MAX_FIELDS = 11;
    private static final int MAX_NESTING = 32;
    /** Structs that share nested structs can take exponential time. */
    private static final int MAX_STEPS = 20_000_000;

    private static final Map<String, FieldKind> POINTER_TAGS = Map.of(
            "kptr_untrusted", FieldKind.UNREFERENCED_KPTR,
            "kptr", FieldKind.REFERENCED_KPTR,
            "percpu_kptr", FieldKind.PERCPU_KPTR,
            "uptr", FieldKind.UPTR);

    private final Profile profile;
    private final Btf btf;
    private final Set<FieldKind> wanted = EnumSet.noneOf(FieldKind.class);
    private final Map<String, FieldKind> byStructName = new HashMap<>();
    private final FieldTargets targets;
    private final List<Found> found = new ArrayList<>();
    private int steps;

    /**
     * A field whose target is still a type of the program's own.
     *
     * @param node for a list or tree, the name of the member of {@code target} that links it
     */
    record Found(FieldKind kind, long offset, int target, String node) {
        Found shifted(long bytes) {
            return new Found(kind, offset + bytes, target, node);
        }
    }

    /** A member, or with {@code component} -1 a variable, as declaration tags name it. */
    record Declaration(int owner, int component) {}

    FieldSearch(Profile profile, Btf btf, Set<FieldKind> kinds) {
        this.profile = profile;
        this.btf = btf;
        this.targets = new FieldTargets(profile, btf);
        kinds.stream().filter(this::exists).forEach(wanted::add);
        wanted.stream().filter(kind -> !isPointer(kind)).forEach(kind -> byStructName.put(kind.logName(), kind));
    }

    static void require(boolean holds, int errno) {
        if (!holds) {
            throw Refusal.silent(RejectionKind.SPECIAL_FIELD, errno);
        }
    }

    /** Returns the fields of a type whose values take {@code size} bytes, or refuses silently. */
    SpecialFields in(int id, int size) {
        found.clear();
        Set<FieldKind> seen = EnumSet.noneOf(FieldKind.class);
        if (btf.type(id) instanceof BtfType.Section section) {
            for (BtfType.SectionEntry entry : section.entries()) {
                int type = ((BtfType.Variable) btf.type(entry.type())).type();
                long offset = Integer.toUnsignedLong(entry.offset());
                visit(new Declaration(entry.type(), -1), type, offset, entry.size(), seen, 0);
            }
        } else {
            require(btf.kind(id) == BtfKind.STRUCT, Errno.EINVAL);
            visitMembers(id, seen, 0);
        }
        List<SpecialField> fields = new ArrayList<>();
        long end = 0;
        for (Found field : found) {
            require(field.offset() + field.kind().size() <= Integer.toUnsignedLong(size), Errno.EFAULT);
            require(field.offset() >= end, Errno.EEXIST);
            end = field.offset() + field.kind().size();
            fields.add(targets.resolve(field));
        }
        SpecialFields all = new SpecialFields(List.copyOf(fields));
        require(!(all.has(FieldKind.SPIN_LOCK) && all.has(FieldKind.RESILIENT_LOCK)), Errno.EINVAL);
        require(all.hasLock() || !all.hasGraphRoot(), Errno.EINVAL);
        boolean shared = all.has(FieldKind.LIST_NODE) && all.has(FieldKind.RB_NODE);
        require(!shared || all.has(FieldKind.REFCOUNT), Errno.EINVAL);
        return all;
    }

    /** Tells whether a type is a well-formed kptr. */
    boolean isKptr(int id) {
        BtfKind kind = btf.kind(id);
        try {
            return (kind == BtfKind.PTR || kind == BtfKind.VOLATILE) && pointer(id, 0) != null;
        } catch (Refusal malformed) {
            return false;
        }
    }

    private void visitMembers(int id, Set<FieldKind> seen, int level) {
        List<BtfType.Member> members = ((BtfType.Composite) btf.type(id)).members();
        for (int i = 0; i < members.size(); i++) {
            long bits = Integer.toUnsignedLong(members.get(i).bitOffset());
            require(bits % Byte.SIZE == 0, Errno.EINVAL);
            visit(new Declaration(id, i), members.get(i).type(), bits / Byte.SIZE, 0, seen, level);
        }
    }

    /** Visits one member or variable; a variable counts only if its type fills its {@code room}. */
    private void visit(Declaration declaration, int declared, long offset, int room, Set<FieldKind> seen, int level) {
        if (++steps > MAX_STEPS) {
            throw new Undecided("the structs of this BTF nest too widely to search them for special fields");
        }
        int id = declared;
        int count = 1;
        for (int dimensions = 1; btf.type(id) instanceof BtfType.Array array && nests(); dimensions++) {
            require(dimensions < MAX_NESTING, Errno.E2BIG);
            count *= array.length();
            id = array.element();
        }
        if (count == 0) {
            return;
        }
        BtfType type = btf.type(id);
        FieldKind named = byStructName.get(type.name());
        require(named == null || !isUnique(named) || seen.add(named), Errno.E2BIG);
        int structSize =
                type instanceof BtfType.Composite struct && struct.kind() == BtfKind.STRUCT ? struct.size() : -1;
        boolean nested = named == null && type.kind() == BtfKind.STRUCT && nests();
        int size = named != null ? named.size() : nested ? structSize : Long.BYTES;
        if (room != 0 && room != size * count) {
            return;
        }
        int first = found.size();
        if (nested) {
            require(level + 1 < MAX_NESTING, Errno.E2BIG);
            boolean shared = profile.has(Behaviour.UNIQUE_FIELDS_ACROSS_NESTING);
            visitMembers(id, shared ? seen : EnumSet.noneOf(FieldKind.class), level + 1);
            found.subList(first, found.size()).replaceAll(field -> field.shifted(offset));
        } else if (named == null) {
            add(offset % Long.BYTES == 0 ? pointer(id, offset) : null);
        } else if (offset % named.alignment() == 0 && structSize == size) {
            add(named.isGraphRoot() ? targets.root(named, offset, declaration) : new Found(named, offset, 0, ""));
        }
        repeat(first, Integer.toUnsignedLong(count), Integer.toUnsignedLong(size));
    }

    private void add(@Nullable Found field) {
        if (field != null) {
            require(found.size() < MAX_FIELDS, Errno.E2BIG);
            found.add(field);
        }
    }

    /** Copies the fields of an array's first element, from index {@code first} on, to the other elements. */
    private void repeat(int first, long count, long stride) {
        if (count == 1 || first == found.size()) {
            return;
        }
        List<Found> element = List.copyOf(found.subList(first, found.size()));
        require(
                element.stream()
                        .allMatch(
                                field -> isPointer(field.kind()) || field.kind().isGraphRoot()),
                Errno.EINVAL);
        for (long i = 1; i < count; i++) {
            for (Found field : element) {
                add(field.shifted(i * stride));
            }
        }
    }

    private @Nullable Found pointer(int id, long offset) {
        if (!wanted.contains(FieldKind.REFERENCED_KPTR)) {
            return null;
        }
        BtfType type = btf.type(id);
        if (type instanceof BtfType.Modifier modifier && modifier.kind() == BtfKind.VOLATILE) {
            type = btf.type(modifier.target());
        }
        if (!(type instanceof BtfType.Pointer pointer)) {
            return null;
        }
        FieldKind kind = pointerKind(pointer);
        if (kind == null || !wanted.contains(kind)) {
            return null;
        }
        int target = btf.skipModifiers(pointer.target());
        require(btf.kind(target) == BtfKind.STRUCT, Errno.EINVAL);
        return new Found(kind, offset, target, "");
    }

    private @Nullable FieldKind pointerKind(BtfType.Pointer pointer) {
        Set<String> tags = TypeTags.of(profile, btf, pointer);
        if (tags.isEmpty()) {
            return null;
        }
        Map<String, FieldKind> known =
                profile.has(Behaviour.KPTR_TAGS_RENAMED) ? POINTER_TAGS : FlatFieldSearch.POINTER_TAGS;
        List<FieldKind> kinds = tags.stream()
                .filter(known::containsKey)
                .map(known::get)
                .filter(this::exists)
                .toList();
        boolean alone = btf.type(pointer.target()) instanceof BtfType.Modifier first
                && btf.kind(first.target()) != BtfKind.TYPE_TAG;
        require(
                (alone && kinds.size() == 1) || (kinds.size() <= 1 && profile.has(Behaviour.TYPE_TAGS_ANYWHERE)),
                Errno.EINVAL);
        return kinds.isEmpty() ? null : kinds.get(0);
    }

    private boolean nests() {
        return profile.has(Behaviour.NESTED_SPECIAL_FIELDS);
    }

    boolean exists(FieldKind kind) {
        return switch (kind) {
            case RB_ROOT, RB_NODE -> profile.has(Behaviour.TREE_FIELDS);
            case REFCOUNT -> profile.has(Behaviour.REFCOUNT_FIELDS);
            case PERCPU_KPTR -> profile.has(Behaviour.PERCPU_KPTRS);
            case RESILIENT_LOCK -> profile.has(Behaviour.RESILIENT_LOCK_FIELDS);
            case TASK_WORK -> profile.has(Behaviour.TASK_WORK_FIELDS);
            case UPTR -> profile.has(Behaviour.UPTR_FIELDS);
            case WORKQUEUE -> profile.has(Behaviour.WORKQUEUE_FIELDS);
            default -> true;
        };
    }

    private boolean isUnique(FieldKind kind) {
        return kind == FieldKind.REFCOUNT
                ? profile.has(Behaviour.UNIQUE_REFCOUNT)
                : !kind.isGraphRoot() && !kind.isGraphNode();
    }

    private static boolean isPointer(FieldKind kind) {
        return kind.isKptr() || kind == FieldKind.UPTR;
    }
}
