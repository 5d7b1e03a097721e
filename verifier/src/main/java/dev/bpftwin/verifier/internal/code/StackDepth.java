package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_DEPTH_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKET_LOADS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ROUNDS_TO_16;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Checks every chain of calls against the limits on frames and bytes, once each function's own use is known. Predicts
 * {@code check_max_stack_depth}.
 */
final class StackDepth {
    private static final int JIT_FRAME_ALIGNMENT = 16;
    private static final int INTERPRETER_FRAME_ALIGNMENT = 32;

    private static final int MAX_BYTES_BELOW_TAIL_CALL = 256;

    /** The kernel's {@code BPF_PRIV_STACK_MIN_SIZE}. */
    private static final int MIN_PRIVATE_BYTES = 64;

    private final Profile profile;
    private final Listing listing;
    private final Subprograms subprograms;
    private final boolean privateStack;
    private final Set<Subprogram> onKernelStack = new HashSet<>();
    private final Deque<Subprogram> callers = new ArrayDeque<>();
    private boolean sawTailCall;

    StackDepth(Program program, Listing listing, Subprograms subprograms) {
        this.listing = listing;
        this.subprograms = subprograms;
        profile = program.profile();
        privateStack = cannotNest(program)
                && subprograms.all().stream().noneMatch(subprogram -> subprogram.tailCalls)
                && profile.jitSupports(JitFeature.PRIVATE_STACK);
    }

    /** A private stack is one for each CPU, so it suits only programs that the kernel keeps from running nested. */
    private static boolean cannotNest(Program program) {
        return switch (program.type()) {
            case KPROBE, TRACEPOINT, PERF_EVENT, RAW_TRACEPOINT -> true;
            case TRACING -> !program.expects(AttachType.TRACE_ITER);
            case STRUCT_OPS ->
                program.target() != null
                        && program.target().structOps() != null
                        && program.target().structOps().privateStack();
            default -> false;
        };
    }

    void check() {
        List<Subprogram> entries = new ArrayList<>(subprograms.all());
        if (profile.has(CALLBACK_DEPTH_FIRST)) {
            Collections.reverse(entries);
        }
        for (Subprogram entry : entries) {
            if (entry.index == 0 || entry.asynchronous) {
                sawTailCall = false;
                descend(entry, 0, privateStack && entry.index == 0);
            }
        }
    }

    private void descend(Subprogram subprogram, int bytesBelow, boolean mayBePrivate) {
        boolean inCallback = subprogram.callback || callers.stream().anyMatch(caller -> caller.callback);
        if (subprogram.hasLdAbs && inCallback && profile.has(NO_PACKET_LOADS_IN_CALLBACKS)) {
            throw FlowFault.LD_ABS_IN_CALLBACK.refusal();
        }
        int bytes = charge(subprogram, bytesBelow, mayBePrivate);
        for (int index = subprogram.start; index < subprogram.end; index++) {
            Instruction insn = listing.at(index);
            if (inCallback && listing.special(index) == SpecialKfunc.THROW) {
                throw FlowFault.THROW_IN_CALLBACK.refusal(index, subprogram.index);
            }
            if (Instructions.namesSubprogram(insn) && runsOnThisStack(index, subprograms.namedBy(insn, index))) {
                Subprogram callee = subprograms.namedBy(insn, index);
                sawTailCall |= callee.tailCalls;
                callers.push(subprogram);
                if (Limits.areTooManyFrames(callers.size() + 1, profile)) {
                    throw FlowFault.CHAIN_TOO_DEEP.refusal(callers.size());
                }
                descend(callee, bytes, mayBePrivate);
                callers.pop();
            }
        }
        if (sawTailCall && callers.stream().anyMatch(caller -> caller.exceptionCallback)) {
            throw FlowFault.TAIL_CALL_IN_EXCEPTION_CALLBACK.refusal();
        }
    }

    /** Returns the bytes of kernel stack in use once a function is entered. */
    private int charge(Subprogram subprogram, int bytesBelow, boolean mayBePrivate) {
        if (subprogram.index != 0 && subprogram.tailCalls && bytesBelow >= MAX_BYTES_BELOW_TAIL_CALL) {
            throw FlowFault.STACK_TOO_LARGE_FOR_TAIL_CALL.refusal(bytesBelow);
        }
        int own = profile.has(STACK_ROUNDS_TO_16)
                ? roundUp(subprogram.stackDepth, JIT_FRAME_ALIGNMENT)
                : roundUp(Math.max(subprogram.stackDepth, 1), INTERPRETER_FRAME_ALIGNMENT);
        if (!mayBePrivate) {
            onKernelStack.add(subprogram);
        }
        if (own >= MIN_PRIVATE_BYTES && !onKernelStack.contains(subprogram)) {
            return bytesBelow;
        }
        if (bytesBelow + own > Limits.MAX_STACK_BYTES) {
            throw FlowFault.COMBINED_STACK_TOO_LARGE.refusal(callers.size() + 1, bytesBelow + own);
        }
        return bytesBelow + own;
    }

    static int roundUp(int bytes, int powerOfTwo) {
        return (bytes + powerOfTwo - 1) & -powerOfTwo;
    }

    private boolean runsOnThisStack(int index, Subprogram callee) {
        if (!callee.asynchronous) {
            return true;
        }
        if (callee.tailCalls) {
            throw VerifierBug.TAIL_CALL_IN_ASYNC_CALLBACK.refusal();
        }
        boolean direct = listing.at(index).isCall();
        if (direct && callee.exceptionCallback) {
            throw FlowFault.CALLS_EXCEPTION_CALLBACK.refusal(index);
        }
        return direct;
    }
}
