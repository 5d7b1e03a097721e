package dev.bpftwin.verifier.internal.trace;

import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;

/** The oldest notation: a number is {@code inv}, ids are shown even when 0, and bounds have their long names. */
final class InvNotation extends Notation {
    InvNotation(Profile profile) {
        super(profile);
    }

    @Override
    String scalarName() {
        return "inv";
    }

    @Override
    public String bits(Tnum bits) {
        return bitsAsPair(bits);
    }

    @Override
    void appendValue(StringBuilder out, Frame frame, Value value) {
        Bounds bounds = value.bounds();
        appendType(out, value);
        if (bounds.isConstant() && (value instanceof Scalar || value.is(Region.STACK))) {
            out.append(bounds.constant() + value.offset());
            return;
        }
        if (value instanceof Pointer pointer) {
            appendPointer(out, pointer);
        } else {
            out.append("(id=")
                    .append(value instanceof Scalar scalar ? scalar.link().id() : 0);
        }
        if (bounds.isConstant()) {
            out.append(",imm=").append(Long.toHexString(bounds.constant()));
        } else {
            TerseNotation.appendBounds(out, bounds, "_value=");
        }
        out.append(')');
    }

    private void appendType(StringBuilder out, Value value) {
        out.append(type(value)).append(value instanceof Scalar scalar && scalar.precise() ? "P" : "");
    }

    private static void appendPointer(StringBuilder out, Pointer pointer) {
        out.append(pointer.in(Region.BTF_ID) ? pointer.type().name() : "")
                .append("(id=")
                .append(pointer.id());
        if (pointer.in(Region.SOCKET) || pointer.in(Region.TCP_SOCK) || pointer.in(Region.MEMORY)) {
            out.append(",ref_obj_id=").append(pointer.reference());
        }
        TerseNotation.appendPlace(out, pointer);
    }

    @Override
    int appendSlot(StringBuilder out, Frame frame, int index) {
        Value spilled = frame.slot(index).spilled();
        appendSlotName(out, frame, index);
        if (spilled == null) {
            out.append(frame.slot(index).letters());
        } else {
            appendType(out, spilled);
            if (spilled instanceof Scalar && spilled.bounds().isConstant()) {
                out.append(spilled.bounds().constant());
            }
        }
        return index;
    }
}
