package dev.bpftwin.verifier.internal.machine;

import static dev.bpftwin.verifier.internal.profile.Behaviour.FOLDED_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MAPS_ARE_NOT_NULL;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MEMORY_IS_NOT_NULL;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MORE_NON_NULL_POINTERS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NON_NULL_NEEDS_SANE_OFFSET;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.UNTRUSTED;

import dev.bpftwin.verifier.internal.access.HookArguments;
import dev.bpftwin.verifier.internal.btf.FieldKind;
import dev.bpftwin.verifier.internal.btf.SpecialFields;
import dev.bpftwin.verifier.internal.map.ModelMap;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;

/**
 * What a pointer becomes once it is known to be null, or not to be. Predicts {@code mark_ptr_or_null_regs},
 * {@code mark_ptr_not_null_reg} and {@code reg_not_null}.
 */
public final class Nullness {
    private Nullness() {}

    /** A lookup in some maps gives not a value but the map or socket that is stored there. */
    public static Pointer proven(Pointer pointer) {
        if (!pointer.in(Region.MAP_VALUE)) {
            return pointer.minus(NULLABLE);
        }
        ModelMap inner = pointer.map().inner();
        Target target = pointer.target();
        if (inner != null) {
            SpecialFields fields = inner.specialFields();
            boolean tiedToItsMap =
                    fields.has(FieldKind.TIMER) || fields.has(FieldKind.WORKQUEUE) || fields.has(FieldKind.TASK_WORK);
            target = new Target.InMap(inner, tiedToItsMap ? pointer.id() : pointer.mapUid());
        }
        Region region = switch (pointer.map().type()) {
            case XSKMAP -> Region.XDP_SOCK;
            case SOCKMAP, SOCKHASH -> Region.SOCKET;
            default -> inner == null ? Region.MAP_VALUE : Region.MAP;
        };
        return new Pointer(
                region, Qualifiers.NONE, target, pointer.offset(), pointer.bounds(), pointer.id(), pointer.reference());
    }

    /**
     * Returns a value as it counts where it is used. A few kernels let a tracepoint's program use a trusted pointer
     * without a check, though it may be null.
     */
    public static Value inUse(Machine machine, Value value) {
        return value instanceof Pointer pointer
                        && pointer.has(NULLABLE)
                        && pointer.is(Region.BTF_ID, Qualifiers.of(Qualifier.TRUSTED, NULLABLE))
                        && pointer.reference() == 0
                        && HookArguments.areAllNullable(machine.program)
                ? pointer.minus(NULLABLE)
                : value;
    }

    /** Applies the outcome of a null check to all copies of a pointer. */
    public static void decide(Machine machine, State state, Pointer checked, boolean isNull) {
        if (isNull && checked.reference() != 0 && checked.reference() == checked.id()) {
            machine.references.forget(state, checked.reference());
            if (machine.has(REFERENCES_HAVE_PARENTS)) {
                // A copy that a comparison has proven stays, but owns nothing.
                state.replacePointers(copy -> copy.id() == checked.id() ? copy.withReference(0) : copy);
            }
        }
        state.replacePointers(copy -> {
            if (!copy.has(NULLABLE)
                    || copy.id() != checked.id()
                    || (copy.id() == 0 && !copy.has(RCU))
                    || (copy.constantOffset() != 0 && !copy.isAllocated())) {
                return copy;
            }
            if (isNull) {
                return machine.has(FOLDED_OFFSETS)
                        ? machine.number(Bounds.ZERO)
                        : new Scalar(Bounds.ZERO, new Link(0, null, copy.offset()), !machine.bpfCapable, copy.target());
            }
            // In older kernels the id lives on only to tell which lock is held.
            Pointer proven = proven(copy);
            return machine.specialFields(proven).hasLock() || machine.has(REFERENCES_HAVE_PARENTS)
                    ? proven
                    : proven.withId(0);
        });
    }

    /** Tells whether the kernel takes a value for a pointer that cannot be null. */
    public static boolean isNeverNull(Machine machine, Value value) {
        if (!(value instanceof Pointer pointer) || pointer.has(NULLABLE)) {
            return false;
        }
        boolean needsSaneOffset = machine.has(NON_NULL_NEEDS_SANE_OFFSET);
        if (needsSaneOffset
                && (pointer.bounds().smin() <= -Limits.MAX_OFFSET
                        || pointer.bounds().smax() >= Limits.MAX_OFFSET)) {
            return false;
        }
        return switch (pointer.region()) {
            case SOCKET, TCP_SOCK, SOCK_COMMON, MAP_VALUE, MAP_KEY -> true;
            case BTF_ID -> machine.has(MORE_NON_NULL_POINTERS) && pointer.isTrusted();
            case MEMORY -> machine.has(MEMORY_IS_NOT_NULL) && !pointer.has(UNTRUSTED);
            case MAP -> machine.has(MAPS_ARE_NOT_NULL);
            case XDP_SOCK, BUFFER -> needsSaneOffset;
            default -> false;
        };
    }
}
