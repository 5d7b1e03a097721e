package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_CALLBACKS_MAY_HOLD_TAIL_CALLS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.ASYNC_STACKS_ARE_CHECKED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACK_DEPTH_FIRST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLED_ASYNC_CALLBACKS_COUNT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.GLOBAL_FUNCTIONS_RESTART_FRAME_COUNT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_PACKET_LOADS_IN_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.NO_TAIL_CALLS_BELOW_CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.STACK_ROUNDS_TO_16;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TAIL_CALLS_TAINT_ONLY_CALLERS;

import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Limits;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import dev.bpftwin.verifier.internal.wording.StackFault;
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

    /** The kernel follows every chain, however many there are. The model gives up after this many instructions. */
    private static final long MAX_SCANNED = 100_000_000;

    private final Profile profile;
    private final Listing listing;
    private final Subprograms subprograms;
    private final boolean privateStack;
    private final Set<Subprogram> onKernelStack = new HashSet<>();
    private final Deque<Subprogram> callers = new ArrayDeque<>();
    private final Set<Subprogram> leadingToTailCalls = new HashSet<>();
    private final AuxData aux;
    private boolean sawTailCall;
    private long scanned;

    StackDepth(Code code, AuxData aux) {
        this.aux = aux;
        listing = code.listing();
        subprograms = code.subprograms();
        Program program = code.program();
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
            if (entry.index == 0 || (entry.asynchronous && profile.has(ASYNC_STACKS_ARE_CHECKED))) {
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
                call(subprogram, subprograms.namedBy(insn, index), bytes, mayBePrivate);
            }
        }
        if (sawTailCall) {
            checkTailCall(subprogram, inCallback);
        } else if (subprogram.index == 0 && subprogram.tailCalls && subprogram.hasStackArguments()) {
            throw StackFault.ARGUMENTS_WITH_TAIL_CALL.refusal();
        }
    }

    private void call(Subprogram caller, Subprogram callee, int bytesBelow, boolean mayBePrivate) {
        boolean forgets = sawTailCall && !callee.tailCalls && profile.has(TAIL_CALLS_TAINT_ONLY_CALLERS);
        sawTailCall = callee.tailCalls || (sawTailCall && !forgets);
        callers.push(caller);
        scanned += callee.end - callee.start;
        if (Limits.areTooManyFrames(callers.size() + 1, profile)) {
            checkFrames(callee);
        }
        if (scanned > MAX_SCANNED) {
            throw new Undecided("its functions form too many chains of calls");
        }
        descend(callee, bytesBelow, mayBePrivate);
        callers.pop();
        if (sawTailCall != leadingToTailCalls.contains(caller) && profile.has(TAIL_CALLS_TAINT_ONLY_CALLERS)) {
            sawTailCall = !sawTailCall;
        }
    }

    private void checkFrames(Subprogram callee) {
        int calls = callers.size();
        if (profile.has(GLOBAL_FUNCTIONS_RESTART_FRAME_COUNT)) {
            if (callee.global && callers.contains(callee)) {
                throw new Undecided("a global function leads back to itself, which the kernel may follow forever");
            }
            long statics = callers.stream().takeWhile(caller -> !caller.global).count();
            calls = callee.global ? 0 : (int) Math.min(calls, statics + 1);
        }
        if (Limits.areTooManyFrames(calls + 1, profile)) {
            throw FlowFault.CHAIN_TOO_DEEP.refusal(calls);
        }
    }

    private void checkTailCall(Subprogram subprogram, boolean inCallback) {
        if (callers.stream().anyMatch(caller -> caller.exceptionCallback)
                || (subprogram.exceptionCallback && profile.has(GLOBAL_FUNCTIONS_RESTART_FRAME_COUNT))
                || (inCallback && profile.has(NO_TAIL_CALLS_BELOW_CALLBACKS))) {
            throw FlowFault.TAIL_CALL_BELOW_CALLBACK.refusal();
        }
        if (subprogram.hasStackArguments() || callers.stream().anyMatch(Subprogram::hasStackArguments)) {
            throw StackFault.ARGUMENTS_WITH_TAIL_CALL.refusal();
        }
        leadingToTailCalls.add(subprogram);
        leadingToTailCalls.addAll(callers);
    }

    /** Returns the bytes of kernel stack in use once a function is entered. */
    private int charge(Subprogram subprogram, int bytesBelow, boolean mayBePrivate) {
        if (subprogram.index != 0 && subprogram.tailCalls && bytesBelow >= MAX_BYTES_BELOW_TAIL_CALL) {
            throw FlowFault.STACK_TOO_LARGE_FOR_TAIL_CALL.refusal(bytesBelow);
        }
        int own = profile.has(STACK_ROUNDS_TO_16)
                ? roundUp(subprogram.stackDepth, JIT_FRAME_ALIGNMENT)
                : roundUp(Math.max(subprogram.stackDepth, 1), INTERPRETER_FRAME_ALIGNMENT);
        // On x86-64 the sixth argument takes the register that would point to a private stack.
        if (!mayBePrivate || subprogram.hasStackArguments()) {
            onKernelStack.add(subprogram);
        }
        boolean isPrivate = own >= MIN_PRIVATE_BYTES && !onKernelStack.contains(subprogram);
        aux.deepestStack = Math.max(aux.deepestStack, isPrivate ? own : bytesBelow + own);
        if (isPrivate) {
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
        if (callee.tailCalls && !profile.has(ASYNC_CALLBACKS_MAY_HOLD_TAIL_CALLS)) {
            throw VerifierBug.TAIL_CALL_IN_ASYNC_CALLBACK.refusal();
        }
        boolean direct = listing.at(index).isCall();
        if (direct && callee.exceptionCallback) {
            throw FlowFault.CALLS_EXCEPTION_CALLBACK.refusal(index);
        }
        return direct && profile.has(CALLED_ASYNC_CALLBACKS_COUNT);
    }
}
