package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.wording.BtfFault;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The second pass: follows references between types, to find cycles and to size everything. Predicts
 * {@code btf_check_all_types} and {@code btf_resolve}.
 *
 * <p>A walk that has met a pointer follows only pointers and modifiers, and one that has met a struct or an array
 * stops at pointers. That is what lets a struct point to itself. Which fault is found first depends on this order.
 */
final class ReferenceCheck {
    private static final int MAX_DEPTH = 32;

    private final List<RawType> types;
    private final BtfLog log;
    private final boolean walksFunctions;
    private final boolean returnsDeclarations;
    private final boolean takesDeclarations;
    private final Profile profile;
    private final MemberCheck members;
    private final BitSet entered = new BitSet();
    private final BitSet finished = new BitSet();
    /** For a finished modifier, variable or function, the id that it stands for. */
    private final int[] meaning;

    private final long[] arraySizes;
    private Walk walk = Walk.ANYTHING;
    private RawType root;

    private enum Walk {
        ANYTHING,
        POINTERS,
        CONTENTS
    }

    ReferenceCheck(Profile profile, List<RawType> types, BtfLog log) {
        this.types = types;
        this.log = log;
        this.profile = profile;
        members = new MemberCheck(profile, log);
        walksFunctions = profile.has(Behaviour.FUNCTIONS_ARE_RESOLVED);
        returnsDeclarations = !profile.has(Behaviour.DECLARATIONS_ARE_NO_RESULTS);
        takesDeclarations = !profile.has(Behaviour.DECLARATIONS_ARE_NO_PARAMETERS);
        meaning = new int[types.size()];
        arraySizes = new long[types.size()];
        root = types.get(0);
    }

    void checkAll() {
        for (RawType type : types) {
            start(type);
            if (type.kind() == BtfKind.FUNC_PROTO) {
                checkPrototype(type);
            } else if (type.kind() == BtfKind.FUNC && !walksFunctions) {
                checkFunction(type);
            }
        }
    }

    private void start(RawType type) {
        walk = Walk.ANYTHING;
        root = type;
        follow(type, 0);
    }

    /** Checks a type if the walk goes there and has not yet, and tells whether it did. */
    private boolean follow(RawType type, int depth) {
        if (finished.get(type.id()) || !isOnWalk(type)) {
            return false;
        }
        if (depth == MAX_DEPTH) {
            throw log.fault(root, BtfFault.TOO_DEEP, MAX_DEPTH);
        }
        if (entered.get(type.id())) {
            throw log.fault(root, BtfFault.LOOP_DETECTED);
        }
        entered.set(type.id());
        if (walk == Walk.ANYTHING && type.kind() == BtfKind.PTR) {
            walk = Walk.POINTERS;
        } else if (walk == Walk.ANYTHING && hasContents(type)) {
            walk = Walk.CONTENTS;
        }
        switch (type.kind()) {
            case ARRAY -> checkArray(type, depth + 1);
            case STRUCT, UNION -> checkMembers(type, depth + 1);
            case DATASEC -> checkSection(type, depth + 1);
            case DECL_TAG -> checkTag(type, depth + 1);
            case FUNC -> checkFunction(type);
            default -> checkReference(type, depth + 1);
        }
        finished.set(type.id());
        return true;
    }

    private boolean isOnWalk(RawType type) {
        boolean pointer = type.kind() == BtfKind.PTR;
        return type.isModifier()
                || switch (walk) {
                    case POINTERS -> pointer;
                    case CONTENTS -> hasContents(type);
                    case ANYTHING ->
                        pointer
                                || hasContents(type)
                                || type.isDeclaration()
                                || (type.kind() == BtfKind.FUNC && walksFunctions);
                };
    }

    private static boolean hasContents(RawType type) {
        return type.isComposite() || type.kind() == BtfKind.ARRAY;
    }

    private void checkReference(RawType type, int depth) {
        RawType target = usable(type.value(), type, BtfFault.INVALID_TYPE_ID);
        follow(target, depth);
        if (!type.isModifier() && target.isModifier() && behind(target).kind() == BtfKind.PTR) {
            // An earlier walk through contents stopped short of this pointer.
            follow(behind(target), depth);
        }
        RawType meant = finished.get(target.id()) && target.kind() == BtfKind.FUNC ? meaningOf(target) : behind(target);
        require(
                type,
                type.kind() == BtfKind.VAR ? !behind(target).isSizeless() : meant.kind() != BtfKind.FUNC,
                BtfFault.INVALID_TYPE_ID);
        meaning[type.id()] = meant.id();
    }

    private void checkArray(RawType array, int depth) {
        RawType index = sizedPart(array.word(1), array, BtfFault.INVALID_INDEX, depth);
        require(array, index.isRegularInt(), BtfFault.INVALID_INDEX);
        RawType element = sizedPart(array.word(0), array, BtfFault.INVALID_ELEM, depth);
        require(array, element.kind() != BtfKind.INT || element.isRegularInt(), BtfFault.INVALID_ARRAY_OF_INT);
        long size = size(element) * array.word(2);
        require(array, (size >>> Integer.SIZE) == 0, BtfFault.ARRAY_SIZE_OVERFLOWS_U32_MAX);
        arraySizes[array.id()] = size;
    }

    private RawType sizedPart(long id, RawType user, BtfFault complaint, int depth) {
        RawType part = usable(id, user, complaint);
        require(user, !part.isSizeless(), complaint);
        follow(part, depth);
        require(user, !behind(part).isSizeless(), complaint);
        return behind(part);
    }

    private void checkMembers(RawType struct, int depth) {
        for (int i = 0; i < struct.count(); i++) {
            RawType declared = find(struct.item(i, 1));
            if (declared == null || declared.isSizeless() || declared.isDeclaration()) {
                throw members.fault(struct, i, struct.item(i, 1), BtfFault.INVALID_MEMBER);
            }
            follow(declared, depth);
            RawType actual = behind(declared);
            if (actual.isSizeless()) {
                throw members.fault(struct, i, declared.id(), BtfFault.INVALID_MEMBER);
            }
            members.check(struct, i, actual, size(actual));
        }
    }

    private void checkSection(RawType section, int depth) {
        for (int i = 0; i < section.count(); i++) {
            walk = Walk.ANYTHING;
            RawType variable = find(section.item(i, 0));
            BtfFault complaint = null;
            if (variable == null || variable.kind() != BtfKind.VAR) {
                complaint = BtfFault.NOT_A_VAR_KIND_MEMBER;
            } else if (!follow(variable, depth) && section.item(i, 2) < size(meaningOf(variable))) {
                // The kernel compares sizes only for a variable that it had met before the section.
                complaint = BtfFault.INVALID_SIZE;
            }
            if (complaint != null) {
                log.list(section);
                throw log.lineFault(BtfLog.entry(section, i), complaint);
            }
        }
    }

    private void checkTag(RawType tag, int depth) {
        RawType target = find(tag.value());
        boolean taggable = target != null
                && switch (target.kind()) {
                    case FUNC, STRUCT, UNION, VAR, TYPEDEF -> true;
                    default -> false;
                };
        if (target == null || !taggable) {
            throw log.fault(tag, BtfFault.INVALID_TYPE_ID);
        }
        follow(target, depth);
        int components = switch (target.kind()) {
            case FUNC -> meaningOf(target).count();
            case STRUCT, UNION -> target.count();
            default -> 0;
        };
        require(tag, (int) tag.word(0) < components, BtfFault.INVALID_COMPONENT_IDX);
    }

    private void checkFunction(RawType function) {
        RawType prototype = usable(function.value(), function, BtfFault.INVALID_TYPE_ID);
        require(function, prototype.kind() == BtfKind.FUNC_PROTO, BtfFault.INVALID_TYPE_ID);
        for (int i = 0; i < prototype.count(); i++) {
            if (prototype.item(i, 0) == 0 && prototype.item(i, 1) != 0) {
                throw log.fault(function, BtfFault.INVALID_ARGUMENT, i + 1);
            }
        }
        meaning[function.id()] = prototype.id();
    }

    private void checkPrototype(RawType prototype) {
        if (prototype.value() != 0 && !isPassable(prototype.value(), returnsDeclarations)) {
            throw log.fault(prototype, BtfFault.INVALID_RETURN_TYPE);
        }
        int count = prototype.count();
        if (count > 0 && prototype.item(count - 1, 1) == 0) {
            count--;
            if (prototype.item(count, 0) != 0) {
                throw log.fault(prototype, BtfFault.INVALID_ARGUMENT, count + 1);
            }
        }
        for (int i = 0; i < count; i++) {
            long name = prototype.item(i, 0);
            if ((name != 0 && !prototype.blob().isIdentifier(name, profile))
                    || !isPassable(prototype.item(i, 1), takesDeclarations)) {
                throw log.fault(prototype, BtfFault.INVALID_ARGUMENT, i + 1);
            }
        }
    }

    private boolean isPassable(long id, boolean mayBeDeclaration) {
        RawType type = find(id);
        if (type == null || (type.isDeclaration() && !mayBeDeclaration)) {
            return false;
        }
        start(type);
        return !behind(type).isSizeless();
    }

    private @Nullable RawType find(long id) {
        return id < types.size() ? types.get((int) id) : null;
    }

    private RawType usable(long id, RawType user, BtfFault complaint) {
        RawType type = find(id);
        if (type == null || type.isDeclaration()) {
            throw log.fault(user, complaint);
        }
        return type;
    }

    private RawType meaningOf(RawType type) {
        return types.get(meaning[type.id()]);
    }

    private RawType behind(RawType type) {
        return type.isModifier() ? meaningOf(type) : type;
    }

    private long size(RawType type) {
        return switch (type.kind()) {
            case PTR -> Long.BYTES;
            case ARRAY -> arraySizes[type.id()];
            default -> type.value();
        };
    }

    private void require(RawType type, boolean holds, BtfFault complaint) {
        if (!holds) {
            throw log.fault(type, complaint);
        }
    }
}
