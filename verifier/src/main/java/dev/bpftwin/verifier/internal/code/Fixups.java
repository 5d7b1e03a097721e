package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.EMPTY_MAY_GOTO;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.ContextRules;
import dev.bpftwin.verifier.internal.access.ProgramFeatures;
import dev.bpftwin.verifier.internal.profile.JitFeature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.Region;
import dev.bpftwin.verifier.internal.value.Pointer;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.InstructionFault;
import dev.bpftwin.verifier.internal.wording.MapFault;
import dev.bpftwin.verifier.internal.wording.StackFault;
import dev.bpftwin.verifier.internal.wording.VerifierBug;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What shows of the kernel's rewriting of an accepted program: functions that go or come, stack that is added, and the
 * few rewrites that can fail. Predicts {@code optimize_bpf_loop}, {@code opt_remove_dead_code},
 * {@code convert_ctx_accesses} and {@code do_misc_fixups}.
 */
public final class Fixups {
    // The stack that the kernel adds for its own code.
    private static final int INLINED_LOOP_BYTES = 3 * Long.BYTES;
    private static final int SAVED_CONTEXT_BYTES = Long.BYTES;
    private static final int MAY_GOTO_BYTES = Long.BYTES;
    private static final int TIMED_MAY_GOTO_BYTES = 2 * Long.BYTES;

    private final Code code;
    private final Program program;
    private final Profile profile;
    private final Listing listing;
    private final AuxData aux;
    private final List<Subprogram> kept;
    private boolean defaultExceptionCallback;

    public Fixups(Code code, AuxData aux) {
        this.code = code;
        this.aux = aux;
        program = code.program();
        profile = program.profile();
        listing = code.listing();
        kept = new ArrayList<>(code.subprograms().all());
    }

    /** The functions that are left so far. */
    public List<Subprogram> subprograms() {
        return kept;
    }

    public boolean addedExceptionCallback() {
        return defaultExceptionCallback;
    }

    public void run() {
        kept.forEach(code.fastCalls()::shrink);
        new StackDepth(code, aux).check();
        for (Subprogram subprogram : kept) {
            if (anyReached(subprogram, index -> aux.inlinedLoops.getOrDefault(index, -1) >= 0)) {
                subprogram.stackDepth = StackDepth.roundUp(subprogram.stackDepth, Long.BYTES) + INLINED_LOOP_BYTES;
            }
        }
        if (profile.capable(Capability.BPF)) {
            kept.removeIf(subprogram -> !aux.seen.get(subprogram.start));
        }
        if (hasEpilogue()) {
            kept.get(0).stackDepth += SAVED_CONTEXT_BYTES;
        }
        if (aux.writesPacket && !ProgramFeatures.hasPrologue(program)) {
            throw VerifierBug.misconfigured(profile, VerifierBug.NO_PROLOGUE);
        }
        aux.seen.stream().forEach(this::rewriteAccess);
        defaultExceptionCallback = aux.throwsException && !code.subprograms().hasExceptionCallback();
        for (Subprogram subprogram : kept) {
            aux.seen.stream()
                    .filter(index -> index >= subprogram.start && index < subprogram.end)
                    .forEach(this::rewriteCall);
            if (anyReached(subprogram, this::countsIterations)) {
                subprogram.stackDepth +=
                        profile.jitSupports(JitFeature.TIMED_MAY_GOTO) ? TIMED_MAY_GOTO_BYTES : MAY_GOTO_BYTES;
            }
        }
        JumpReach.check(listing, aux);
        checkStoredArguments();
        if (kept.size() > 1 || defaultExceptionCallback) {
            aux.seen.stream()
                    .filter(index -> listing.at(index).isWideLoad() && Instructions.namesSubprogram(listing.at(index)))
                    .forEach(index -> DeadCallbacks.check(code, aux, index));
        }
    }

    /** The JIT makes room only for the stack arguments that some call takes. */
    private void checkStoredArguments() {
        for (int index = 0; index < kept.size(); index++) {
            Subprogram subprogram = kept.get(index);
            if (subprogram.storedArguments > subprogram.passedArguments) {
                throw StackFault.ARGUMENTS_FOR_NO_CALL.refusal(
                        index, subprogram.storedArguments, subprogram.passedArguments);
            }
        }
    }

    /** The kernel ends these members of a qdisc with a call of its own, and keeps the context on the stack for it. */
    private boolean hasEpilogue() {
        return program.type() == ProgramType.STRUCT_OPS
                && program.structOpsName().equals("Qdisc_ops")
                && (program.attachName().equals("reset") || program.attachName().equals("destroy"));
    }

    private boolean anyReached(Subprogram subprogram, IntPredicate test) {
        return IntStream.range(subprogram.start, subprogram.end)
                .anyMatch(index -> aux.seen.get(index) && test.test(index));
    }

    /** A may_goto that has nothing but no-ops to jump over is dropped, if the last of them is a may_goto too. */
    private boolean countsIterations(int index) {
        Instruction insn = listing.at(index);
        if (!Instructions.isMayGoto(insn)) {
            return false;
        }
        return insn.offset() < 0
                || !profile.has(EMPTY_MAY_GOTO)
                || IntStream.rangeClosed(index + 1, index + insn.offset()).anyMatch(over -> !isNoOp(over))
                || !Instructions.isMayGoto(listing.at(index + insn.offset()));
    }

    private boolean isNoOp(int index) {
        Instruction insn = listing.at(index);
        return Instructions.isMayGoto(insn)
                ? !countsIterations(index)
                : insn.equals(new Instruction(Opcodes.JMP, 0, 0, 0, 0));
    }

    private void rewriteAccess(int index) {
        Pointer pointer = aux.accessedThrough[index];
        Instruction insn = listing.at(index);
        if (pointer == null || Instructions.isAtomic(insn)) {
            return;
        }
        if (pointer.is(Region.ARENA)
                && insn.mode() == Opcodes.MEMSX
                && !profile.jitSupports(JitFeature.SIGNED_ARENA_LOADS)) {
            throw InstructionFault.SIGNED_ARENA_LOAD.refusal();
        }
        if (pointer.isSocket() || (pointer.is(Region.CONTEXT) && ContextRules.isRewritten(program))) {
            boolean write = insn.instructionClass() != Opcodes.LDX;
            int field = aux.fieldSizes[index];
            boolean narrow = insn.accessBytes() < field;
            if (narrow && write) {
                throw VerifierBug.misconfigured(profile, VerifierBug.NARROW_CONTEXT_WRITE);
            }
            ContextRules.checkRewrite(program, pointer.region(), insn.offset(), insn.accessBytes(), write);
        }
    }

    private void rewriteCall(int index) {
        Instruction insn = listing.at(index);
        if (Instructions.callsKfunc(insn) && insn.imm() == 0) {
            throw CallFault.UNRESOLVED_KFUNC_REACHED.refusal();
        }
        // Against speculation the index is masked, which needs the one map's size.
        if (Instructions.calls(insn, Helper.TAIL_CALL)
                && aux.variousMaps.get(index)
                && !profile.capable(Capability.PERFMON)) {
            throw MapFault.VARIOUS_MAPS.refusal();
        }
    }
}
