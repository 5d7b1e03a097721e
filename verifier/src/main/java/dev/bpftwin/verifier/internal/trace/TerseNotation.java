package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ALL_REFERENCES_ARE_SHOWN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.EQUAL_BOUNDS_SHOWN_ONCE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_OBJECTS_ARE_NAMED;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Range;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import dev.bpftwin.verifier.internal.value.Width;

/**
 * The older notation: only bounds that add something, and of a spilled register no more than its type. Predicts
 * {@code print_verifier_state} before Linux 6.8.
 */
final class TerseNotation extends Notation {
    private final boolean allReferences;
    private final boolean namesObjects;

    TerseNotation(Profile profile) {
        super(profile);
        allReferences = profile.has(ALL_REFERENCES_ARE_SHOWN);
        namesObjects = profile.has(STACK_OBJECTS_ARE_NAMED);
    }

    @Override
    public String bits(Tnum bits) {
        return bitsAsPair(bits);
    }

    @Override
    void appendValue(StringBuilder out, Frame frame, Value value) {
        Bounds bounds = value.bounds();
        out.append(value instanceof Scalar scalar && scalar.precise() ? "P" : "");
        if (bounds.isConstant() && (value instanceof Scalar || value.is(Region.STACK))) {
            out.append(value instanceof Scalar ? "" : "fp")
                    .append(value instanceof Scalar scalar ? shown(scalar) : bounds.constant() + value.offset());
            return;
        }
        out.append(type(value));
        if (value instanceof Pointer pointer) {
            appendPointer(out, pointer);
        } else {
            itemUnlessZero(
                    out.append('('),
                    "id=",
                    value instanceof Scalar scalar ? scalar.link().id() : 0);
        }
        if (bounds.isConstant()) {
            item(out, "imm=").append(Long.toHexString(bounds.constant()));
        } else if (profile.has(EQUAL_BOUNDS_SHOWN_ONCE)) {
            MergedBounds.append(out, bounds, false);
        } else {
            appendBounds(out, bounds, "=");
        }
        out.append(')');
    }

    private void appendPointer(StringBuilder out, Pointer pointer) {
        out.append(pointer.in(Region.BTF_ID) ? pointer.type().name() : "").append('(');
        itemUnlessZero(out, "id=", pointer.id());
        if (allReferences
                || pointer.in(Region.SOCKET)
                || pointer.in(Region.TCP_SOCK)
                || pointer.in(Region.MEMORY)
                || pointer.in(Region.BTF_ID)) {
            itemUnlessZero(out, "ref_obj_id=", pointer.reference());
        }
        if (pointer.isNonOwning()) {
            item(out, "non_own_ref");
        }
        appendPlace(out, pointer);
    }

    /** Appends the offset, and the extent of a packet or the sizes of a map. */
    static void appendPlace(StringBuilder out, Pointer pointer) {
        item(out, "off=").append(pointer.offset());
        if (pointer.target() instanceof Target.InPacket packet) {
            item(out, "r=").append(packet.range());
        } else if (pointer.target() instanceof Target.InMap in && !pointer.isSocket()) {
            item(out, "ks=")
                    .append(in.map().keySize())
                    .append(",vs=")
                    .append(in.map().valueSize());
        }
    }

    /** Appends the bounds that add something. The names of the four ranges end in {@code suffix}. */
    static void appendBounds(StringBuilder out, Bounds bounds, String suffix) {
        Range low = bounds.low();
        bound(out, "smin" + suffix, bounds.smin(), bounds.umin(), Long.MIN_VALUE);
        bound(out, "smax" + suffix, bounds.smax(), bounds.umax(), Long.MAX_VALUE);
        if (bounds.umin() != 0) {
            item(out, "umin" + suffix).append(Long.toUnsignedString(bounds.umin()));
        }
        if (bounds.umax() != -1) {
            item(out, "umax" + suffix).append(Long.toUnsignedString(bounds.umax()));
        }
        if (bounds.tnum().mask() != -1) {
            item(out, "var_off=").append(bitsAsPair(bounds.tnum()));
        }
        bound(out, "s32_min" + suffix, low.smin(), bounds.smin(), Integer.MIN_VALUE);
        bound(out, "s32_max" + suffix, low.smax(), bounds.smax(), Integer.MAX_VALUE);
        // The unsigned 32-bit bounds are printed as if signed.
        if (low.umin() != bounds.umin() && low.umin() != 0) {
            item(out, "u32_min" + suffix).append((int) low.umin());
        }
        if (low.umax() != bounds.umax() && low.umax() != Width.W32.unsignedMax()) {
            item(out, "u32_max" + suffix).append((int) low.umax());
        }
    }

    private static void appendDynptr(StringBuilder out, Frame frame, int index) {
        appendSlotName(out, frame, index).append("dynptr_");
        if (index < frame.slots() && frame.slot(index).content() instanceof Content.DynptrHalf dynptr) {
            out.append(dynptr.kind().logName())
                    .append(dynptr.reference() == 0 ? "" : "(ref_id=" + dynptr.reference() + ")");
        } else {
            out.append("<invalid>");
        }
    }

    private static void bound(StringBuilder out, String label, long value, long impliedByAnother, long none) {
        if (value != impliedByAnother && value != none) {
            item(out, label).append(value);
        }
    }

    @Override
    int appendSlot(StringBuilder out, Frame frame, int index) {
        if (namesObjects && frame.slot(index).kind() == Slot.DYNPTR) {
            appendDynptr(out, frame, index + 1);
            return index + 1;
        }
        if (frame.slot(index).kind() == Slot.ITERATOR) {
            appendIterator(out, frame, index);
            return index;
        }
        Value spilled = frame.slot(index).spilled();
        appendSlotName(out, frame, index);
        if (spilled instanceof Scalar scalar) {
            out.append(scalar.precise() ? "P" : "");
            if (scalar.bounds().isConstant()) {
                out.append(shown(scalar));
            }
        } else {
            out.append(spilled == null ? frame.slot(index).letters() : type(spilled));
        }
        return index;
    }
}
