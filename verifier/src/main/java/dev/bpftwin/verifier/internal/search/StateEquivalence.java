package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_ROUNDS_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.IDS_COMPARED_ACROSS_FRAMES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.IDS_COMPARED_EVERYWHERE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ITERATOR_PROTECTION_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_ARE_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_IGNORE_UNWRITTEN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_HAVE_PARENTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.REFERENCES_OF_STATE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SPILLS_EQUAL_PLAIN_BYTES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STATIC_STACK_LIVENESS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.UNWRITTEN_STACK_IS_READABLE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WIDENING_IGNORES_LINKS;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.Resource;
import dev.bpftwin.verifier.internal.state.Slot;
import dev.bpftwin.verifier.internal.state.StackArguments;
import dev.bpftwin.verifier.internal.state.State;
import dev.bpftwin.verifier.internal.value.Bounds;
import dev.bpftwin.verifier.internal.value.Content;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Value;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a running state is equivalent to an explored one, so that its path may be pruned. Predicts
 * {@code states_equal}, {@code func_states_equal}, {@code stacksafe}, {@code refsafe} and
 * {@code widen_imprecise_scalars}.
 */
final class StateEquivalence {
    private static final Scalar ANY_NUMBER = Scalar.of(Bounds.UNKNOWN, false);

    private final IdMap ids;
    private final RegisterSafety registerSafety;
    private final Liveness liveness;
    private final boolean roundsCompared;
    private final boolean idsEverywhere;
    private final boolean idsAcrossFrames;
    private final boolean bytesAreNumbers;
    private final boolean halvesAreNumbers;
    private final boolean referencesOfState;
    private final boolean iteratorProtection;
    private final boolean dynptrIds;
    private final boolean readsUnwritten;
    private final boolean loopsIgnoreUnwritten;
    private final boolean wideningIgnoresLinks;

    StateEquivalence(Profile profile, Liveness liveness, Speculation speculation) {
        this.liveness = liveness;
        ids = new IdMap(profile.has(LINKS_ARE_COMPARED));
        roundsCompared = profile.has(CALLBACK_ROUNDS_COMPARED);
        registerSafety = new RegisterSafety(profile, ids, speculation);
        idsEverywhere = profile.has(IDS_COMPARED_EVERYWHERE);
        idsAcrossFrames = profile.has(IDS_COMPARED_ACROSS_FRAMES);
        bytesAreNumbers = profile.has(SPILLS_EQUAL_PLAIN_BYTES);
        halvesAreNumbers = profile.has(STATIC_STACK_LIVENESS);
        referencesOfState = profile.has(REFERENCES_OF_STATE);
        iteratorProtection = profile.has(ITERATOR_PROTECTION_COMPARED);
        dynptrIds = profile.has(REFERENCES_HAVE_PARENTS);
        readsUnwritten = profile.capable(Capability.PERFMON) && profile.has(UNWRITTEN_STACK_IS_READABLE);
        loopsIgnoreUnwritten = profile.has(LOOPS_IGNORE_UNWRITTEN);
        wideningIgnoresLinks = profile.has(WIDENING_IGNORES_LINKS);
    }

    boolean statesEqual(Path saved, State running, Exactness asked) {
        Exactness exactness = idsEverywhere ? asked : Exactness.NOT_EXACT;
        State old = saved.state;
        ids.reset();
        if (!old.hasSameCallSites(running)
                || (old.speculative() && !running.speculative())
                || old.sleepable() != running.sleepable()
                || old.rcuSections() != running.rcuSections()
                || old.preemptionDisabled() != running.preemptionDisabled()
                || !refsafe(old.locks(), running.locks(), false)) {
            return false;
        }
        // The innermost frame is the likeliest to differ.
        for (int depth = old.depth(); depth >= 0; depth--) {
            if (!idsAcrossFrames) {
                ids.reset();
            }
            int registers = liveness.registersToCompare(saved, depth, exactness != Exactness.NOT_EXACT);
            boolean hasOwnReferences = !referencesOfState || depth == old.depth();
            if (!funcStatesEqual(old.frame(depth), running.frame(depth), registers, exactness)
                    || (hasOwnReferences && !refsafe(old.heldBy(depth), running.heldBy(depth), true))) {
                return false;
            }
        }
        return true;
    }

    private boolean refsafe(List<Resource> saved, List<Resource> running, boolean whereTaken) {
        if (saved.size() != running.size()) {
            return false;
        }
        for (int i = 0; i < saved.size(); i++) {
            Resource old = saved.get(i);
            Resource now = running.get(i);
            boolean same = idsEverywhere
                    ? ids.match(old.id(), now.id())
                            && ids.match(old.parent(), now.parent())
                            && old.kind() == now.kind()
                            && Objects.equals(old.owner(), now.owner())
                    : old.id() == now.id() && (!whereTaken || old.equals(now));
            if (!same) {
                return false;
            }
        }
        return true;
    }

    private boolean funcStatesEqual(Frame saved, Frame running, int registers, Exactness exactness) {
        if ((roundsCompared && saved.callbackDepth() > running.callbackDepth())
                || (saved.stackArguments().loadable()
                        && !running.stackArguments().loadable())) {
            return false;
        }
        for (int rest = registers & ((1 << Instructions.FRAME_POINTER) - 1); rest != 0; rest &= rest - 1) {
            int register = Integer.numberOfTrailingZeros(rest);
            if (!registerSafety.regsafe(saved.register(register), running.register(register), exactness)) {
                return false;
            }
        }
        boolean sameKinds = loopsIgnoreUnwritten ? exactness == Exactness.EXACT : exactness != Exactness.NOT_EXACT;
        for (int index = 0; index < saved.slots(); index++) {
            Slot old = saved.slot(index);
            Slot now = index < running.slots() ? running.slot(index) : null;
            if (sameKinds) {
                if (now == null || !old.hasKindsOf(now)) {
                    return false;
                }
            } else if (!liveness.mayBeRead(saved, Frame.FIRST_SLOT + index)) {
                continue;
            }
            if (!demandsNothing(old) && (now == null || !stacksafe(old, now, exactness))) {
                return false;
            }
        }
        return areSafe(saved.stackArguments(), running.stackArguments(), exactness);
    }

    private boolean areSafe(StackArguments saved, StackArguments running, Exactness exactness) {
        for (int place = StackArguments.FIRST; place < saved.end(); place++) {
            if (!registerSafety.regsafe(saved.at(place), running.at(place), exactness)) {
                return false;
            }
        }
        return exactness != Exactness.EXACT || saved.end() == running.end();
    }

    private boolean demandsNothing(char kind) {
        return Slot.isUnwritten(kind) || (kind == Slot.MISC && readsUnwritten);
    }

    private boolean demandsNothing(Slot slot) {
        return demandsNothing(slot.kind()) && (slot.isAll(slot.kind()) || demandsNothingFrom(slot, 0));
    }

    private boolean demandsNothingFrom(Slot slot, int first) {
        int which = first;
        while (which < Slot.BYTES && demandsNothing(slot.kind(which))) {
            which++;
        }
        return which == Slot.BYTES;
    }

    /** Plain data, from one byte of a slot to its last, is as good as a spilled number of which nothing is known. */
    private @Nullable Scalar asNumber(Slot slot, int first) {
        if (slot.kind(first) == Slot.SPILL && slot.content() instanceof Scalar scalar) {
            return scalar;
        }
        boolean plain = readsUnwritten
                ? demandsNothingFrom(slot, first)
                : slot.run(Slot.BYTES - 1, Slot.MISC) >= Slot.BYTES - first;
        return plain ? ANY_NUMBER : null;
    }

    private boolean stacksafe(Slot saved, Slot running, Exactness exactness) {
        for (int which = 0; which < Slot.BYTES; which++) {
            char kind = saved.kind(which);
            if (demandsNothing(kind)) {
                continue;
            }
            boolean startsNumber = which == 0 ? bytesAreNumbers : which == Integer.BYTES && halvesAreNumbers;
            Scalar old = startsNumber ? asNumber(saved, which) : null;
            Scalar now = old == null ? null : asNumber(running, which);
            if (old != null && now != null) {
                return registerSafety.regsafe(old, now, exactness);
            }
            if (kind != running.kind(which) && !(kind == Slot.MISC && running.kind(which) == Slot.ZERO)) {
                return false;
            }
        }
        if (saved.kind() == Slot.SPILL) {
            return saved.content() instanceof Value a
                    && running.content() instanceof Value b
                    && registerSafety.regsafe(a, b, exactness);
        }
        return saved.holdsPlainBytes() || !idsEverywhere || isSameObject(saved.content(), running.content());
    }

    private boolean isSameObject(Content saved, Content running) {
        boolean same;
        if (saved instanceof Content.DynptrHalf a && running instanceof Content.DynptrHalf b) {
            same = a.kind() == b.kind() && a.first() == b.first() && (!dynptrIds || ids.match(a.id(), b.id()));
        } else if (saved instanceof Content.IteratorPart a && running instanceof Content.IteratorPart b) {
            same = a.type().equals(b.type())
                    && a.drained() == b.drained()
                    && (!iteratorProtection || a.protection() == b.protection());
        } else if (saved instanceof Content.IrqFlag a && running instanceof Content.IrqFlag b) {
            same = a.byLock() == b.byLock();
        } else {
            same = saved.equals(running);
        }
        return same && ids.match(saved.reference(), running.reference());
    }

    /** Forgets each number that has changed since an earlier round of a loop, unless it is known to matter. */
    void widen(State earlier, State running, Scalar unknown) {
        ids.reset();
        for (int depth = earlier.depth(); depth >= 0; depth--) {
            Frame old = earlier.frame(depth);
            Frame now = running.frame(depth);
            for (int place = 0; place < Math.min(old.places(), now.places()); place++) {
                if (old.valueAt(place) instanceof Scalar before
                        && now.valueAt(place) instanceof Scalar after
                        && !before.precise()
                        && !after.precise()
                        && !isUnchanged(before, after)) {
                    now.replace(place, unknown);
                }
            }
        }
    }

    private boolean isUnchanged(Scalar before, Scalar after) {
        return wideningIgnoresLinks
                ? RegisterSafety.isSameButForIds(before, after)
                : registerSafety.regsExact(before, after);
    }
}
