package dev.bpftwin.matrix.reduce;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Assembly;
import dev.bpftwin.insn.Assembly.DeclaredMap;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.MapCreate;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Tries ever smaller edits, and keeps each after which the condition still holds. */
final class Reducer {
    /** Trying every pair of steps is quadratic, so it waits until the function is short. */
    private static final int PAIRS_BELOW = 48;

    private final Predicate<Assembly> condition;
    private final long started = System.nanoTime();
    private final Duration limit;
    private Draft best;
    private boolean dropsUnreachable = true;
    private int attempts;

    /** Starts from an assembly of one program, of which the condition holds. */
    Reducer(Assembly start, Predicate<Assembly> condition, Duration limit) {
        this.best = Draft.of(start);
        this.condition = condition;
        this.limit = limit;
    }

    int attempts() {
        return attempts;
    }

    boolean isOutOfTime() {
        return Duration.ofNanos(System.nanoTime() - started).compareTo(limit) > 0;
    }

    Assembly run() {
        // Unreachable code stays if it is what the condition is about.
        dropsUnreachable = keepIfHolds(best.tidy(true));
        simplifyTypes();
        long weight;
        do {
            weight = best.weight();
            promoteSubprograms();
            for (int function = 0; function < best.bodies().size(); function++) {
                removeStretches(function);
                simplifySteps(function);
            }
            for (int function = 0;
                    best.weight() == weight && function < best.bodies().size();
                    function++) {
                removePairs(function);
            }
        } while (best.weight() < weight && !isOutOfTime());
        simplifyMaps();
        simplifyTypes();
        return best.toAssembly();
    }

    private boolean keepIfHolds(Draft candidate) {
        attempts++;
        boolean holds = condition.test(candidate.toAssembly());
        if (holds) {
            best = candidate;
        }
        return holds;
    }

    private boolean tryBody(int function, Body body) {
        Draft candidate = best.with(function, body).tidy(dropsUnreachable);
        return candidate.weight() < best.weight() && !isOutOfTime() && keepIfHolds(candidate);
    }

    /** Returns how many steps a function has; none if the time is up, or an edit has made the function needless. */
    private int length(int function) {
        return function < best.bodies().size() && !isOutOfTime()
                ? body(function).steps().size()
                : 0;
    }

    private Body body(int function) {
        return best.bodies().get(function);
    }

    private void promoteSubprograms() {
        for (int function = 1; length(function) > 0; function++) {
            tryBody(0, new Body(body(0).name(), body(function).steps()));
        }
    }

    /** Works from the end: what comes after the fault goes first, and then nothing needs what fed it. */
    private void removeStretches(int function) {
        for (int size = Integer.highestOneBit(length(function)); size >= 1; size /= 2) {
            for (int end = length(function);
                    end > 0 && length(function) > 0;
                    end = Math.min(end - size, length(function))) {
                int from = end - size;
                int to = end;
                tryBody(function, body(function).without(i -> i >= from && i < to));
            }
        }
    }

    private void simplifySteps(int function) {
        for (int i = 0; i < length(function); i++) {
            Body body = body(function);
            Step step = body.steps().get(i);
            if (step.isBranch()) {
                tryBody(function, body.with(i, Step.jump(step.target())));
            } else if (step.result() >= 0) {
                boolean isCopy = step.insn().code() == (Opcodes.ALU64 | Opcodes.MOV | Opcodes.X);
                if (!isCopy || !tryBody(function, body.withoutCopy(i))) {
                    tryBody(function, body.with(i, Step.zero(step.result())));
                }
            }
        }
    }

    private void removePairs(int function) {
        for (int i = 0; i < length(function) && length(function) < PAIRS_BELOW; i++) {
            for (int j = i + 1; j < length(function); j++) {
                int first = i;
                int second = j;
                tryBody(function, body(function).without(k -> k == first || k == second));
            }
        }
    }

    private void simplifyMaps() {
        for (int i = 0; i < best.maps().size(); i++) {
            DeclaredMap map = best.maps().get(i);
            if (map.contents().hasRemaining()) {
                tryMap(i, new DeclaredMap(map.definition(), map.inner(), ByteBuffer.allocate(0), map.frozen()));
            }
            if (map.definition().btfValueTypeId() != 0) {
                tryMap(i, untyped(best.maps().get(i)));
            }
        }
    }

    private void tryMap(int index, DeclaredMap map) {
        List<DeclaredMap> maps = new ArrayList<>(best.maps());
        maps.set(index, map);
        keepIfHolds(best.with(maps, best.types()));
    }

    private void simplifyTypes() {
        if (best.types().isEmpty()
                || keepIfHolds(
                        best.with(best.maps().stream().map(Reducer::untyped).toList(), Optional.empty()))) {
            return;
        }
        Btf types = best.types().get();
        if (!keepIfHolds(TypePruner.prune(best, types, true))) {
            keepIfHolds(TypePruner.prune(best, types, false));
        }
    }

    private static DeclaredMap untyped(DeclaredMap map) {
        return new DeclaredMap(
                untyped(map.definition()), map.inner().map(Reducer::untyped), map.contents(), map.frozen());
    }

    private static MapCreate untyped(MapCreate map) {
        return map.toBuilder().btfKeyTypeId(0).btfValueTypeId(0).build();
    }
}
