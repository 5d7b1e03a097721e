package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.kernel.RejectionKind.CONTROL_FLOW;
import static dev.bpftwin.kernel.RejectionKind.STACK_DEPTH;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_DEPTH_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DIRECT_CALL_MESSAGE_UNENDED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKET_LOADS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ROUNDS_TO_16;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.Faults;
import dev.bpftwin.verifier.internal.verdict.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks every chain of calls against the limits on frames and bytes, once each function's own use is known. */
final class StackDepth {
    private static final int MAX_BYTES = 512;
    private static final int MAX_FRAMES = 8;
    private static final int MAX_BYTES_BELOW_TAIL_CALL = 256;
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
            throw Refusal.invalid(CONTROL_FLOW, "cannot use BPF_LD_[ABS|IND] within callback\n");
        }
        int bytes = charge(subprogram, bytesBelow, mayBePrivate);
        for (int index = subprogram.start; index < subprogram.end; index++) {
            Instruction insn = listing.at(index);
            if (inCallback && listing.special(index) == SpecialKfunc.THROW) {
                throw Refusal.invalid(
                        CONTROL_FLOW,
                        "bpf_throw kfunc (insn %d) cannot be called from callback subprog %d\n",
                        index,
                        subprogram.index);
            }
            if (Instructions.namesSubprogram(insn) && runsOnThisStack(index, subprograms.namedBy(insn, index))) {
                Subprogram callee = subprograms.namedBy(insn, index);
                sawTailCall |= callee.tailCalls;
                callers.push(subprogram);
                if (callers.size() >= MAX_FRAMES) {
                    throw Refusal.of(
                            STACK_DEPTH, Errno.E2BIG, "the call stack of %d frames is too deep !\n", callers.size());
                }
                descend(callee, bytes, mayBePrivate);
                callers.pop();
            }
        }
        if (sawTailCall && callers.stream().anyMatch(caller -> caller.exceptionCallback)) {
            throw Refusal.invalid(CONTROL_FLOW, "cannot tail call within exception cb\n");
        }
    }

    /** Returns the bytes of kernel stack in use once a function is entered. */
    private int charge(Subprogram subprogram, int bytesBelow, boolean mayBePrivate) {
        if (subprogram.index != 0 && subprogram.tailCalls && bytesBelow >= MAX_BYTES_BELOW_TAIL_CALL) {
            throw Refusal.denied(
                    STACK_DEPTH,
                    "tail_calls are not allowed when call stack of previous frames is %d bytes. Too large\n",
                    bytesBelow);
        }
        int own = profile.has(STACK_ROUNDS_TO_16)
                ? (subprogram.stackDepth + 15) & ~15
                : (Math.max(subprogram.stackDepth, 1) + 31) & ~31;
        if (!mayBePrivate) {
            onKernelStack.add(subprogram);
        }
        if (own >= MIN_PRIVATE_BYTES && !onKernelStack.contains(subprogram)) {
            return bytesBelow;
        }
        if (bytesBelow + own > MAX_BYTES) {
            throw Refusal.denied(
                    STACK_DEPTH,
                    "combined stack size of %d calls is %d. Too large\n",
                    callers.size() + 1,
                    bytesBelow + own);
        }
        return bytesBelow + own;
    }

    private boolean runsOnThisStack(int index, Subprogram callee) {
        if (!callee.asynchronous) {
            return true;
        }
        if (callee.tailCalls) {
            throw Faults.bug(
                    profile, "subprog has tail_call and async cb", "verifier bug. subprog has tail_call and async cb");
        }
        boolean direct = listing.at(index).isCall();
        if (direct && callee.exceptionCallback) {
            throw Refusal.invalid(
                    CONTROL_FLOW,
                    "insn %d cannot call exception cb directly%s",
                    index,
                    profile.has(DIRECT_CALL_MESSAGE_UNENDED) ? "" : "\n");
        }
        return direct;
    }
}
