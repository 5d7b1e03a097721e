package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * The notation that shows all that is known, and merges equal bounds: {@code smin=smin32=0}. Predicts
 * {@code print_reg_state} and {@code print_scalar_ranges}.
 */
final class DetailedNotation extends Notation {
    /** Larger numbers are shown in hexadecimal. */
    private static final int MAX_DECIMAL = 0xffff;

    DetailedNotation(Profile profile) {
        super(profile);
    }

    @Override
    public String bits(Tnum bits) {
        if (!bits.isConstant()) {
            return bitsAsPair(bits);
        }
        return bits.value() < 0 && profile.has(FOLDED_OFFSETS) ? signed(bits.value()) : unsigned(bits.value());
    }

    static String unsigned(long value) {
        return value >= 0 && value <= MAX_DECIMAL ? Long.toString(value) : hex(value);
    }

    static String signed(long value) {
        return value == (short) value ? Long.toString(value) : hex(value);
    }

    @Override
    void appendValue(StringBuilder out, Frame frame, Value value) {
        Bounds bounds = value.bounds();
        if (value instanceof Scalar scalar) {
            out.append(scalar.precise() ? "P" : "");
            if (bounds.isConstant()) {
                out.append(signed(shown(scalar)));
                return;
            }
            appendLink(out.append("scalar("), scalar.link());
        } else if (!(value instanceof Pointer pointer)) {
            appendRemains(out.append("?("), ((NotInit) value).remains());
        } else if (!appendPointer(out, frame, pointer)) {
            return;
        }
        if (!bounds.isConstant()) {
            MergedBounds.append(out, bounds, true);
        } else if (bounds.constant() != 0) {
            item(out, "imm=").append(signed(bounds.constant()));
        }
        out.append(')');
    }

    private static void appendLink(StringBuilder out, Link link) {
        itemUnlessZero(out, "id=", link.id());
        if (link.shifted()) {
            out.append(link.delta() < 0 ? "" : "+").append(link.delta());
        }
    }

    private void appendIds(StringBuilder out, Pointer pointer) {
        itemUnlessZero(out, "id=", pointer.id());
        if (pointer.reference() == 0) {
            return;
        }
        if (!profile.has(REFERENCES_HAVE_PARENTS)) {
            item(out, "ref_obj_id=").append(pointer.reference());
        } else if (pointer.reference() != pointer.id()) {
            item(out, "parent_id=").append(pointer.reference());
        }
    }

    private static void appendOffset(StringBuilder out, int offset) {
        if (offset != 0) {
            item(out, "off=").append(signed(offset));
        }
    }

    /** An overwritten spill has lost only its type. */
    private void appendRemains(StringBuilder out, @Nullable Value remains) {
        if (remains instanceof Scalar scalar) {
            appendLink(out, scalar.link());
            appendOffset(out, scalar.link().delta());
        } else if (remains instanceof Pointer pointer) {
            appendIds(out, pointer);
            appendOffset(out, pointer.offset());
        }
    }

    /** Returns whether it left parentheses open for the variable part. */
    private boolean appendPointer(StringBuilder out, Frame frame, Pointer pointer) {
        out.append(type(pointer));
        if (pointer.is(Region.ARENA)) {
            return false;
        }
        if (pointer.is(Region.STACK)) {
            out.append(pointer.frame() == frame.depth ? "" : "[" + pointer.frame() + "]");
            if (pointer.bounds().isConstant()) {
                out.append(signed(pointer.constantOffset()));
                return false;
            }
        }
        appendIds(
                out.append(pointer.in(Region.BTF_ID) ? pointer.type().name() : "")
                        .append('('),
                pointer);
        if (pointer.isNonOwning()) {
            item(out, "non_own_ref");
        }
        if (pointer.target() instanceof Target.InMap in
                && !pointer.minus(NULLABLE).isSocket()
                && !pointer.in(Region.INSTRUCTION)) {
            if (!in.map().name().isEmpty()) {
                item(out, "map=").append(in.map().name());
            }
            item(out, "ks=")
                    .append(in.map().keySize())
                    .append(",vs=")
                    .append(in.map().valueSize());
        }
        appendOffset(out, pointer.offset());
        if (pointer.target() instanceof Target.InPacket packet) {
            item(out, "r=").append(unsigned(packet.range()));
        } else if (pointer.target() instanceof Target.InMemory memory) {
            item(out, "sz=").append(unsigned(Integer.toUnsignedLong(memory.size())));
        } else if (pointer.target() instanceof Target.InDynptr dynptr) {
            item(out, "type=").append(dynptr.kind().logName());
        }
        return true;
    }

    @Override
    int appendSlot(StringBuilder out, Frame frame, int index) {
        Slot slot = frame.slot(index);
        Value spilled = slot.spilled();
        if (spilled != null) {
            String letters = slot.letters();
            appendValue(
                    appendSlotName(out, frame, index).append(letters, 0, letters.indexOf(Slot.SPILL)), frame, spilled);
        } else if (slot.kind() == Slot.DYNPTR) {
            appendDynptr(out, frame, index + 1);
            return index + 1;
        } else if (slot.kind() == Slot.ITERATOR) {
            appendIterator(out, frame, index);
        } else {
            appendSlotName(out, frame, index).append(slot.letters());
        }
        return index;
    }

    /** The kernel takes any touched half of a dynptr for the second, and shows the slot after it whatever it is. */
    private void appendDynptr(StringBuilder out, Frame frame, int index) {
        appendSlotName(out, frame, index).append("dynptr_");
        if (index < frame.slots() && frame.slot(index).content() instanceof Content.DynptrHalf dynptr) {
            out.append(dynptr.kind().logName()).append('(');
            itemUnlessZero(out, "id=", dynptr.id());
            if (profile.has(REFERENCES_HAVE_PARENTS)) {
                itemUnlessZero(out, "parent_id=", dynptr.reference());
            } else {
                itemUnlessZero(out, "ref_id=", dynptr.reference());
                // The kernel reads the flag of the first half through another member of its union.
                itemUnlessZero(out, "dynptr_id=", dynptr.first() ? 1 : 0);
            }
        } else {
            out.append("<invalid>(");
        }
        out.append(')');
    }
}
