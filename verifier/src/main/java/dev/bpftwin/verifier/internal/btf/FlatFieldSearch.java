package dev.bpftwin.verifier.internal.btf;

import static dev.bpftwin.verifier.internal.btf.FieldSearch.require;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.btf.FieldSearch.Found;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The search of kernels that have only locks, timers and kptrs. They look at direct members alone, once for each of the
 * three, and a malformed field hides just those of its own sort. Predicts {@code btf_find_spin_lock},
 * {@code btf_find_timer} and {@code btf_parse_kptrs}.
 */
final class FlatFieldSearch {
    private static final int MAX_KPTRS = 8;
    static final Map<String, FieldKind> POINTER_TAGS =
            Map.of("kptr", FieldKind.UNREFERENCED_KPTR, "kptr_ref", FieldKind.REFERENCED_KPTR);

    private final Btf btf;
    private final List<FieldKind> sorts;
    private final FieldTargets targets;
    private final List<Slot> slots = new ArrayList<>();

    /** A member, whose {@code room} is 0, or a variable. */
    private record Slot(BtfType type, long bitOffset, int room) {
        boolean fits(FieldKind kind) {
            if (room != 0 && room != kind.size()) {
                return false;
            }
            require(bitOffset % ((long) kind.alignment() * Byte.SIZE) == 0, Errno.EINVAL);
            return true;
        }
    }

    FlatFieldSearch(Profile profile, Btf btf, int id) {
        this.btf = btf;
        this.targets = new FieldTargets(profile, btf);
        boolean timers = profile.has(Behaviour.TIMER_FIELDS);
        sorts = !timers
                ? List.of(FieldKind.SPIN_LOCK)
                : profile.has(Behaviour.KPTR_FIELDS)
                        ? List.of(FieldKind.SPIN_LOCK, FieldKind.TIMER, FieldKind.REFERENCED_KPTR)
                        : List.of(FieldKind.SPIN_LOCK, FieldKind.TIMER);
        if (timers && btf.type(id) instanceof BtfType.Section section) {
            for (BtfType.SectionEntry entry : section.entries()) {
                BtfType type = btf.type(((BtfType.Variable) btf.type(entry.type())).type());
                slots.add(new Slot(type, Integer.toUnsignedLong(entry.offset()) * Byte.SIZE, entry.size()));
            }
        } else if (btf.type(id) instanceof BtfType.Composite struct && struct.kind() == BtfKind.STRUCT) {
            for (BtfType.Member member : struct.members()) {
                slots.add(new Slot(btf.type(member.type()), Integer.toUnsignedLong(member.bitOffset()), 0));
            }
        }
    }

    SpecialFields find() {
        List<SpecialField> fields = new ArrayList<>();
        for (FieldKind sort : sorts) {
            fields.addAll(ofSort(sort));
        }
        fields.sort(Comparator.comparingInt(SpecialField::offset));
        return new SpecialFields(List.copyOf(fields));
    }

    private List<SpecialField> ofSort(FieldKind sort) {
        try {
            List<Found> found = sort.isKptr() ? kptrs() : structs(sort);
            require(found.size() <= (sort.isKptr() ? MAX_KPTRS : 1), Errno.E2BIG);
            return found.stream().map(targets::resolve).toList();
        } catch (Refusal malformed) {
            return List.of();
        }
    }

    private List<Found> structs(FieldKind kind) {
        return slots.stream()
                .filter(slot -> slot.type().name().equals(kind.logName()) && slot.fits(kind))
                .filter(slot -> slot.type() instanceof BtfType.Composite struct
                        && struct.kind() == BtfKind.STRUCT
                        && struct.size() == kind.size())
                .map(slot -> new Found(kind, slot.bitOffset() / Byte.SIZE, 0, ""))
                .toList();
    }

    private List<Found> kptrs() {
        List<Found> found = new ArrayList<>();
        for (Slot slot : slots) {
            if (slot.fits(FieldKind.REFERENCED_KPTR)
                    && slot.type() instanceof BtfType.Pointer pointer
                    && btf.type(pointer.target()) instanceof BtfType.Modifier tag
                    && tag.kind() == BtfKind.TYPE_TAG) {
                int target = btf.skipModifiers(tag.target());
                require(POINTER_TAGS.containsKey(tag.name()), Errno.EINVAL);
                require(btf.kind(tag.target()) != BtfKind.TYPE_TAG && btf.kind(target) == BtfKind.STRUCT, Errno.EINVAL);
                FieldKind kind = POINTER_TAGS.getOrDefault(tag.name(), FieldKind.REFERENCED_KPTR);
                found.add(new Found(kind, slot.bitOffset() / Byte.SIZE, target, ""));
            }
        }
        return found;
    }
}
