package dev.bpftwin.verifier.internal.machine;

import static dev.bpftwin.verifier.internal.profile.Behaviour.SPECULATION_BARRIERS;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * What the kernel will put into a program against speculative execution, for a caller without CAP_PERFMON. The kernel
 * keeps it in {@code alu_state}, {@code alu_limit} and {@code nospec} of each instruction.
 */
public final class Speculation {
    private final boolean barriers;
    private final BitSet barrierBefore = new BitSet();
    private final BitSet barrierAfter = new BitSet();
    private final Map<Integer, Mask> masks = new HashMap<>();
    private boolean variableOffsets;

    /** How an addition to a pointer will be kept in bounds. One instruction gets one mask, on all paths. */
    public record Mask(boolean ofPointer, boolean pointerIsDestination, boolean negative, boolean constant, int limit) {
        public static final Mask OF_NUMBERS = new Mask(false, false, false, false, 0);
    }

    public Speculation(Profile profile) {
        barriers = profile.has(SPECULATION_BARRIERS);
    }

    public boolean hasBarrierBefore(int index) {
        return barrierBefore.get(index);
    }

    public boolean hasBarrierAfter(int index) {
        return barrierAfter.get(index);
    }

    /** A store that a later load must not overtake. */
    public void fenceStore(int index) {
        barrierAfter.set(index, barriers);
    }

    /** Puts a barrier before an instruction that is faulty on a mispredicted path, if that cures the fault. */
    public boolean fenceOff(int index, Refusal fault) {
        boolean cured = barriers
                && (fault.errno() == Errno.EPERM || fault.errno() == Errno.EACCES || fault.errno() == Errno.EINVAL);
        if (cured) {
            barrierBefore.set(index);
            masks.remove(index);
        }
        return cured;
    }

    /** Returns false if another path gave the instruction another mask. */
    public boolean mask(int index, Mask mask) {
        return masks.computeIfAbsent(index, key -> mask).equals(mask);
    }

    public void noteVariableOffset() {
        variableOffsets = true;
    }

    /** Once a mask depends on a range, no range stands for another when states are compared. */
    public boolean masksVariableOffsets() {
        return variableOffsets;
    }
}
