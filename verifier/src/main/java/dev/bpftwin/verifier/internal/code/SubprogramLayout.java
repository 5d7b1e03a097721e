package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.INDIRECT_JUMPS_END_FUNCTIONS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KFUNCS_RESOLVED_LAST;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LONG_JUMPS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MODULE_KFUNCS;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.verdict.LogBuffer;
import dev.bpftwin.verifier.internal.wording.CallFault;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Cuts a program into its functions, and finds the kfuncs that they call. Predicts {@code add_subprog_and_kfunc} and
 * {@code check_subprogs}.
 */
public final class SubprogramLayout {

    /** The kernel's {@code BPF_MAX_SUBPROGS}. */
    private static final int MAX_SUBPROGRAMS = 256;

    /** The kernel's {@code MAX_KFUNC_DESCS}. */
    private static final int MAX_KFUNCS = 256;

    private final Program program;
    private final Listing listing;
    private final TreeSet<Integer> starts = new TreeSet<>(List.of(0));
    private final Map<Long, Kfunc> kfuncs = new HashMap<>();
    private boolean started;

    public SubprogramLayout(Program program, Listing listing) {
        this.program = program;
        this.listing = listing;
    }

    /** Stands in for the functions that have been found so far, when the search for them has failed. */
    public List<Subprogram> found() {
        return started
                ? IntStream.range(0, starts.size())
                        .mapToObj(index -> new Subprogram(index, 0, 0))
                        .toList()
                : List.of();
    }

    /** Returns the functions in order, the main one first. */
    public Subprograms cut(BtfInfo btfInfo, LogBuffer log) {
        started = true;
        for (int index = 0; index < listing.size(); index++) {
            Instruction insn = listing.at(index);
            if (Instructions.namesSubprogram(insn)
                    && (insn.isCall() || program.profile().has(CALLBACKS))) {
                requireCapability();
                addStart(index + insn.imm() + 1);
            } else if (callsKfunc(insn) && !program.profile().has(KFUNCS_RESOLVED_LAST)) {
                addKfunc(index, insn);
            }
        }
        int exceptionCallback = btfInfo.exceptionCallbackStart();
        if (exceptionCallback != 0) {
            addStart(exceptionCallback);
        }
        List<Subprogram> subprograms = new ArrayList<>();
        for (int start : starts) {
            Subprogram subprogram = new Subprogram(
                    subprograms.size(), start, Objects.requireNonNullElse(starts.higher(start), listing.size()));
            subprogram.exceptionCallback = start != 0 && start == exceptionCallback;
            subprogram.callback = subprogram.exceptionCallback;
            subprogram.asynchronous = subprogram.exceptionCallback;
            subprograms.add(subprogram);
            if ((log.level() & LogRequest.VERBOSE) != 0) {
                log.write("func#" + subprogram.index + " @" + start + "\n");
            }
        }
        return new Subprograms(subprograms);
    }

    /** Looks up the kfuncs, in a kernel that has left them for later. */
    public void resolveRemainingKfuncs() {
        for (int index = 0; index < listing.size(); index++) {
            if (callsKfunc(listing.at(index)) && program.profile().has(KFUNCS_RESOLVED_LAST)) {
                addKfunc(index, listing.at(index));
            }
        }
    }

    private boolean callsKfunc(Instruction insn) {
        return Instructions.callsKfunc(insn) && program.profile().has(KFUNCS);
    }

    private void requireCapability() {
        if (!program.profile().capable(Capability.BPF)) {
            throw CallFault.NEEDS_CAP_BPF.refusal();
        }
    }

    private void addStart(int start) {
        if (start < 0 || start >= listing.size()) {
            throw FlowFault.CALL_OUT_OF_RANGE.refusal();
        }
        if (starts.add(start) && starts.size() > MAX_SUBPROGRAMS) {
            throw FlowFault.TOO_MANY_SUBPROGRAMS.refusal();
        }
    }

    private void addKfunc(int index, Instruction call) {
        requireCapability();
        Btf btf = program.profile().kernelTypes().orElseThrow(() -> CallFault.KFUNC_WITHOUT_KERNEL_BTF.refusal());
        if (!program.gplCompatible()) {
            throw CallFault.KFUNC_NEEDS_GPL.refusal();
        }
        // A weak kfunc that the loader did not find; it matters only if it is reached.
        if (call.imm() == 0 && call.offset() == 0 && program.profile().has(MODULE_KFUNCS)) {
            return;
        }
        Btf types = Kfunc.typesOf(program, btf, call);
        Kfunc function = kfuncs.get(Kfunc.key(call));
        if (function == null) {
            if (kfuncs.size() == MAX_KFUNCS) {
                throw CallFault.TOO_MANY_KFUNCS.refusal();
            }
            function = Kfunc.resolve(program, types, call);
            kfuncs.put(Kfunc.key(call), function);
        }
        listing.bind(index, function);
    }

    /** Checks that control stays within each function, and notes the instructions that can end one early. */
    public void checkBoundaries(Subprograms subprograms) {
        boolean longJumps = program.profile().has(LONG_JUMPS);
        for (Subprogram subprogram : subprograms.all()) {
            for (int index = subprogram.start; index < subprogram.end; index++) {
                Instruction insn = listing.at(index);
                subprogram.tailCalls |= Instructions.calls(insn, Helper.TAIL_CALL);
                subprogram.hasLdAbs |= Instructions.isLdAbs(insn);
                int target = longJumps ? Instructions.jumpTarget(insn, index) : index + 1 + insn.offset();
                if (Instructions.jumps(insn)
                        && (target < subprogram.start || target >= subprogram.end)
                        && !mayEndFunction(insn)) {
                    throw FlowFault.JUMP_OUT_OF_SUBPROGRAM.refusal(index, target);
                }
            }
            int last = listing.at(subprogram.end - 1).code();
            if (last != (Opcodes.JMP | Opcodes.EXIT)
                    && last != Opcodes.JMP
                    && !(longJumps && last == Opcodes.JMP32)
                    && !mayEndFunction(listing.at(subprogram.end - 1))) {
                throw FlowFault.FALLS_OFF_END.refusal();
            }
        }
    }

    /** The first kernels with gotox take it for a jump to the next instruction here. */
    private boolean mayEndFunction(Instruction insn) {
        return Instructions.isIndirectJump(insn) && program.profile().has(INDIRECT_JUMPS_END_FUNCTIONS);
    }
}
