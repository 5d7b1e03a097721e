package dev.bpftwin.verifier.internal.trace;

import static dev.bpftwin.verifier.internal.profile.Behaviour.COMPOSED_POINTER_TYPES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONSTANTS_SHOWN_UNSHIFTED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DETAILED_STATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHORT_STATES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACKED_QUALIFIERS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.READ_ONLY;
import static dev.bpftwin.verifier.internal.type.Qualifier.RINGBUF;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;
import static dev.bpftwin.verifier.internal.type.Qualifier.USER;

import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Tnum;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.List;

/** How one kernel writes types, values and frames. Predicts {@code print_verifier_state} and {@code reg_type_str}. */
public abstract sealed class Notation permits DetailedNotation, InvNotation, TerseNotation {
    private static final Qualifier[] PREFIXED = {READ_ONLY, RINGBUF, USER, PERCPU, RCU, UNTRUSTED, TRUSTED};
    private static final String[] PREFIXES = {
        "rdonly_", "ringbuf_", "user_", "percpu_", "rcu_", "untrusted_", "trusted_"
    };

    final Profile profile;

    Notation(Profile profile) {
        this.profile = profile;
    }

    public static Notation of(Profile profile) {
        if (!profile.has(SHORT_STATES)) {
            return new InvNotation(profile);
        }
        return profile.has(DETAILED_STATES) ? new DetailedNotation(profile) : new TerseNotation(profile);
    }

    public abstract String bits(Tnum bits);

    abstract void appendValue(StringBuilder out, Frame frame, Value value);

    /** Appends a slot that has written bytes, and returns the last slot that it covered. */
    abstract int appendSlot(StringBuilder out, Frame frame, int index);

    public final String value(Frame frame, Value value) {
        StringBuilder out = new StringBuilder();
        appendValue(out, frame, value);
        return out.toString();
    }

    public final String type(Value value) {
        if (value instanceof Pointer pointer) {
            return type(pointer.region(), pointer.qualifiers());
        }
        return value instanceof Scalar ? scalarName() : "?";
    }

    String scalarName() {
        return "scalar";
    }

    private String type(Region region, Qualifiers qualifiers) {
        if (region == Region.BUFFER && !qualifiers.has(READ_ONLY) && !profile.has(COMPOSED_POINTER_TYPES)) {
            return qualifiers.has(NULLABLE) ? "rdwr_buf_or_null" : "rdwr_buf";
        }
        if (qualifiers.isEmpty()) {
            return region.logName();
        }
        boolean stacked = profile.has(STACKED_QUALIFIERS);
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < PREFIXED.length; i++) {
            if (qualifiers.has(PREFIXED[i])) {
                name.setLength(stacked ? name.length() : 0);
                name.append(stacked || PREFIXED[i] != RINGBUF ? PREFIXES[i] : "alloc_");
            }
        }
        name.append(region.logName());
        if (qualifiers.has(NULLABLE)) {
            name.append(region == Region.BTF_ID ? "or_null_" : "_or_null");
        }
        return name.toString();
    }

    /** Appends a frame as one line, with only the registers and slots in the masks. */
    final void appendFrame(StringBuilder out, State state, int depth, int registers, long slots) {
        Frame frame = state.frame(depth);
        if (depth > 0) {
            out.append(" frame").append(depth).append(':');
        }
        for (int register = 0; register < Instructions.REGISTERS; register++) {
            if (((registers >> register) & 1) != 0 && !(frame.register(register) instanceof NotInit)) {
                out.append(" R")
                        .append(register)
                        .append(frame.notes().suffix(register))
                        .append('=');
                appendValue(out, frame, frame.register(register));
            }
        }
        int index = 0;
        while (index < frame.slots()) {
            boolean shown = ((slots >> index) & 1) != 0 && !frame.slot(index).isUnwritten();
            index = (shown ? appendSlot(out, frame, index) : index) + 1;
        }
        appendHeld(out, profile.has(REFERENCES_OF_STATE) ? state.held() : state.heldBy(depth));
        if (frame.callback != null) {
            out.append(frame.isAsynchronousCallback() ? " async_cb" : " cb");
        }
        out.append('\n');
    }

    /** A lock in global data has the id 0, and if it comes first the kernel takes the list for empty. */
    private static void appendHeld(StringBuilder out, List<Resource> held) {
        if (held.isEmpty() || held.get(0).id() == 0) {
            return;
        }
        String separator = " refs=";
        for (Resource one : held) {
            if (one.id() != 0) {
                out.append(separator).append(one.id());
                separator = ",";
            }
        }
    }

    /** Only the first slot of an iterator, which has its reference, is shown. */
    final void appendIterator(StringBuilder out, Frame frame, int index) {
        if (frame.slot(index).content() instanceof Content.IteratorPart iterator && iterator.reference() != 0) {
            appendSlotName(out, frame, index).append(iterator.type().name().substring("bpf_".length()));
            out.append(profile.has(REFERENCES_HAVE_PARENTS) ? "(id=" : "(ref_id=")
                    .append(iterator.reference());
            out.append(",state=").append(iterator.drained() ? "drained" : "active");
            out.append(",depth=").append(iterator.depth()).append(')');
        }
    }

    /** Older kernels add the offset: of a pointer that was found null, or from the base of a link. */
    final long shown(Scalar constant) {
        return constant.bounds().constant()
                + (profile.has(CONSTANTS_SHOWN_UNSHIFTED) ? 0 : constant.link().delta());
    }

    static StringBuilder appendSlotName(StringBuilder out, Frame frame, int index) {
        return out.append(" fp")
                .append(Slot.offsetOf(index))
                .append(frame.notes().suffix(Frame.FIRST_SLOT + index))
                .append('=');
    }

    /** Starts the next item within parentheses. */
    static StringBuilder item(StringBuilder out, String label) {
        return (out.charAt(out.length() - 1) == '(' ? out : out.append(',')).append(label);
    }

    static void itemUnlessZero(StringBuilder out, String label, int value) {
        if (value != 0) {
            item(out, label).append(value);
        }
    }

    public static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }

    static String bitsAsPair(Tnum bits) {
        return "(" + hex(bits.value()) + "; " + hex(bits.mask()) + ")";
    }
}
