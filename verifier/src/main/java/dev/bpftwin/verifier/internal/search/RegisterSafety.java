package dev.bpftwin.verifier.internal.search;

import static dev.bpftwin.verifier.internal.profile.Behaviour.IDS_COMPARED_EVERYWHERE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INNER_MAPS_HAVE_IDS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LINKS_ARE_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_IGNORE_UNWRITTEN;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MEMORY_COMPARED_BY_RANGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_DISTANCES_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PACKET_END_MARKS_COMPARED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PRECISION_ONLY_IN_CHECKPOINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SCALAR_IDS_MAY_BE_GAINED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.SHIFTED_LINKS_KEEP_THEIR_BASE;
import static dev.bpftwin.verifier.internal.type.Qualifier.NULLABLE;

import dev.bpftwin.verifier.internal.machine.Speculation;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Link;
import dev.bpftwin.verifier.internal.value.NotInit;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.value.Scalar;
import dev.bpftwin.verifier.internal.value.Target;
import dev.bpftwin.verifier.internal.value.Value;

/**
 * Tells whether all that was proved with a saved value holds for a running one. Predicts {@code regsafe},
 * {@code regs_exact} and {@code check_scalar_ids}.
 */
final class RegisterSafety {
    private final IdMap ids;
    private final Speculation speculation;
    private final boolean idsEverywhere;
    private final boolean memoryByRange;
    private final boolean linksCompared;
    private final boolean linksMayBeGained;
    private final boolean basesCompared;
    private final boolean endMarksCompared;
    private final boolean runningMayBePrecise;
    private final boolean innerMapIds;
    private final boolean distancesCompared;
    private final boolean loopsIgnoreUnwritten;

    RegisterSafety(Profile profile, IdMap ids, Speculation speculation) {
        this.ids = ids;
        this.speculation = speculation;
        idsEverywhere = profile.has(IDS_COMPARED_EVERYWHERE);
        memoryByRange = profile.has(MEMORY_COMPARED_BY_RANGE);
        linksCompared = profile.has(LINKS_ARE_COMPARED);
        linksMayBeGained = profile.has(SCALAR_IDS_MAY_BE_GAINED);
        basesCompared = profile.has(SHIFTED_LINKS_KEEP_THEIR_BASE);
        endMarksCompared = profile.has(PACKET_END_MARKS_COMPARED);
        runningMayBePrecise = profile.has(PRECISION_ONLY_IN_CHECKPOINTS);
        innerMapIds = profile.has(INNER_MAPS_HAVE_IDS);
        distancesCompared = profile.has(PACKET_DISTANCES_COMPARED);
        loopsIgnoreUnwritten = profile.has(LOOPS_IGNORE_UNWRITTEN);
    }

    boolean regsafe(Value saved, Value running, Exactness exactness) {
        if (!idsEverywhere) {
            return isSafeByOlderRules(saved, running);
        }
        if (innerMapIds
                && saved instanceof Pointer old
                && old.target() instanceof Target.InMap inner
                && inner.uid() != 0) {
            return isInnerMapSafe(old, inner, running, exactness);
        }
        if (exactness == Exactness.EXACT) {
            return regsExact(saved, running);
        }
        if (saved instanceof Scalar old) {
            return running instanceof Scalar now && isScalarSafe(old, now, exactness);
        }
        if (saved instanceof Pointer old) {
            return running instanceof Pointer now && now.is(old.region(), old.qualifiers()) && isPointerSafe(old, now);
        }
        return exactness == Exactness.NOT_EXACT || loopsIgnoreUnwritten || running instanceof NotInit;
    }

    /** Once the ids of two inner maps are paired, the rest is compared as if they had none. */
    private boolean isInnerMapSafe(Pointer saved, Target.InMap inner, Value running, Exactness exactness) {
        Target.InMap any = new Target.InMap(inner.map(), 0);
        return running instanceof Pointer now
                && now.target() instanceof Target.InMap other
                && other.map().equals(inner.map())
                && ids.match(inner.uid(), other.uid())
                && regsafe(saved.with(any), now.with(any), exactness);
    }

    private boolean isScalarSafe(Scalar saved, Scalar running, Exactness exactness) {
        if (speculation.masksVariableOffsets()) {
            return isSameButForIds(saved, running) && linksMatch(saved.link(), running.link());
        }
        if (!saved.precise() && exactness == Exactness.NOT_EXACT) {
            return true;
        }
        Link old = saved.link();
        Link now = running.link();
        boolean sameShift = old.shift() == now.shift() && (!old.shifted() || old.delta() == now.delta());
        return saved.bounds().contains(running.bounds())
                && (sameShift || (linksMayBeGained && !old.exists()))
                && (!linksCompared || linksMatch(old, now));
    }

    private boolean linksMatch(Link saved, Link running) {
        if (!saved.exists() && (linksMayBeGained || !running.exists())) {
            return true;
        }
        int key = running.exists() ? running.key() : ids.fresh();
        return ids.match(saved.exists() ? saved.key() : ids.fresh(), key)
                && (!basesCompared || !saved.shifted() || ids.match(saved.id(), Link.idOf(key)));
    }

    private boolean isPointerSafe(Pointer saved, Pointer running) {
        return switch (saved.region()) {
            case MAP_KEY, MAP_VALUE -> isWithin(saved, running);
            case MEMORY, BUFFER, TRACEPOINT_BUFFER ->
                memoryByRange ? isWithin(saved, running) : regsExact(saved, running);
            case PACKET, PACKET_META -> isPacketSafe(saved, running) && ids.match(saved.id(), running.id());
            case INSTRUCTION -> hasSameBase(saved, running) && saved.bounds().contains(running.bounds());
            case ARENA -> true;
            default -> saved.target().equals(running.target()) && regsExact(saved, running);
        };
    }

    private boolean isWithin(Pointer saved, Pointer running) {
        return hasSameBase(saved, running) && saved.bounds().contains(running.bounds()) && idsMatch(saved, running);
    }

    private boolean isPacketSafe(Pointer saved, Pointer running) {
        boolean atEnd = endMarksCompared && (saved.packetRange() < 0 || running.packetRange() < 0);
        return (atEnd ? saved.packetRange() == running.packetRange() : saved.packetRange() <= running.packetRange())
                && saved.offset() == running.offset()
                && saved.bounds().contains(running.bounds())
                && (!distancesCompared
                        || saved.id() == 0
                        || saved.bounds().smin() == running.bounds().smin());
    }

    /** Equal values match whatever their ids stand for, and only packets and nullable map values have ids paired. */
    private boolean matchesAny(Scalar saved, Scalar running) {
        return !saved.precise() && (runningMayBePrecise || !running.precise());
    }

    private boolean isSafeByOlderRules(Value saved, Value running) {
        if (saved instanceof NotInit) {
            return true;
        }
        if (saved instanceof Scalar old) {
            return isIdentical(saved, running)
                    || (running instanceof Scalar now
                            && !speculation.masksVariableOffsets()
                            && (matchesAny(old, now) || old.bounds().contains(running.bounds())));
        }
        Pointer old = (Pointer) saved;
        if (old.equals(running)) {
            return true;
        }
        if (!(running instanceof Pointer now) || !now.is(old.region(), old.qualifiers())) {
            return false;
        }
        return switch (old.region()) {
            case MAP_KEY, MAP_VALUE ->
                hasSameBase(old, now)
                        && (old.has(NULLABLE)
                                ? ids.map(old.id(), now.id())
                                : old.bounds().contains(now.bounds()));
            case PACKET, PACKET_META -> isPacketSafe(old, now) && ids.map(old.id(), now.id());
            default -> false;
        };
    }

    boolean regsExact(Value saved, Value running) {
        return isSameButForIds(saved, running) && idsMatch(saved, running);
    }

    private boolean idsMatch(Value saved, Value running) {
        return ids.match(idOf(saved), idOf(running)) && ids.match(saved.reference(), running.reference());
    }

    /** Tells whether two values are the same down to their ids, but for precision and the frame of a stack pointer. */
    @SuppressWarnings("ReferenceEquality") // Only a shortcut: states share the values that did not change.
    static boolean isIdentical(Value a, Value b) {
        return a == b || (isSameButForIds(a, b) && idOf(a) == idOf(b) && a.reference() == b.reference());
    }

    private static int idOf(Value value) {
        if (value instanceof Scalar scalar) {
            return scalar.link().key();
        }
        return value instanceof Pointer pointer ? pointer.id() : 0;
    }

    static boolean isSameButForIds(Value a, Value b) {
        if (a instanceof Scalar x && b instanceof Scalar y) {
            return x.bounds().equals(y.bounds())
                    && x.link().delta() == y.link().delta()
                    && x.wasPointerTo().equals(y.wasPointerTo());
        }
        if (a instanceof Pointer x && b instanceof Pointer y) {
            return y.is(x.region(), x.qualifiers())
                    && hasSameBase(x, y)
                    && x.bounds().equals(y.bounds());
        }
        return a instanceof NotInit && b instanceof NotInit;
    }

    private static boolean hasSameBase(Pointer a, Pointer b) {
        return a.offset() == b.offset() && (a.in(Region.STACK) || a.target().equals(b.target()));
    }
}
