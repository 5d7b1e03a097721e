package dev.bpftwin.verifier.internal.code;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS_REPEAT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.DYNPTR_WRITE_IS_CALLEE_EFFECT;
import static dev.bpftwin.verifier.internal.profile.Behaviour.HISTORY_ONLY_AT_JUMP_POINTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.LOOPS_OF_ANY_EDGE;
import static dev.bpftwin.verifier.internal.profile.Behaviour.WIDE_LOADS_ARE_ONE_NODE;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.verifier.internal.contract.Helpers;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.SpecialKfunc;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.wording.FlowFault;
import java.util.Set;

/**
 * Checks that all code is reached, and marks the prune points and jump points. Predicts {@code check_cfg} and
 * {@code visit_insn}.
 */
public final class ControlFlow {
    private static final int PRUNE_POINT = 1;
    private static final int JUMP_POINT = 2;
    private static final int FORCE_CHECKPOINT = 4;
    private static final int CALLS_CALLBACK = 8;
    private static final int JUMP_TARGET = 16;
    private static final int DISCOVERED = 32;
    private static final int EXPLORED = 64;

    private final Program program;
    private final Profile profile;
    private final Listing listing;
    private final Subprograms subprograms;
    private final JumpTables tables;
    private final SourceEcho echo;
    private final byte[] marks;
    private final int recordedPoints;

    public ControlFlow(Program program, Listing listing, Subprograms subprograms, JumpTables tables, SourceEcho echo) {
        this.tables = tables;
        this.program = program;
        this.listing = listing;
        this.subprograms = subprograms;
        this.echo = echo;
        profile = program.profile();
        marks = new byte[listing.size()];
        recordedPoints = profile.has(HISTORY_ONLY_AT_JUMP_POINTS) ? JUMP_POINT : JUMP_POINT | PRUNE_POINT;
        for (Subprogram subprogram : subprograms.all()) {
            if ((subprogram.index == 0 || subprogram.exceptionCallback) && !is(subprogram.start, DISCOVERED)) {
                walkFrom(subprogram.start);
            }
        }
        for (int index = 0; index < listing.size(); index = next(index)) {
            if (!is(index, EXPLORED)) {
                throw FlowFault.UNREACHABLE.refusal(index);
            }
            if (next(index) > index + 1 && is(index + 1, DISCOVERED)) {
                throw FlowFault.JUMP_INTO_WIDE_LOAD.refusal(index);
            }
        }
    }

    /** Tells whether a path that gets here is compared with the earlier ones. */
    public boolean isPrunePoint(int index) {
        return is(index, PRUNE_POINT);
    }

    /** Tells whether a path records how it got here, since that may not be from the instruction before. */
    public boolean isJumpPoint(int index) {
        return is(index, recordedPoints);
    }

    /** Tells whether a loop converges by the states saved here, so that each must be saved. */
    public boolean forcesCheckpoint(int index) {
        return is(index, FORCE_CHECKPOINT);
    }

    /** Tells whether this calls a callback, any number of times, before it returns. */
    public boolean callsCallback(int index) {
        return is(index, CALLS_CALLBACK);
    }

    /** Returns where an indirect jump may lead, in ascending order. */
    int[] indirectTargets(int index) {
        return tables.targets(subprograms.containing(index), index);
    }

    boolean isJumpTarget(int index) {
        return is(index, JUMP_TARGET);
    }

    private boolean is(int index, int mark) {
        return (marks[index] & mark) != 0;
    }

    private void mark(int index, int mark) {
        marks[index] = (byte) (marks[index] | mark);
    }

    /** Depth first, the fall-through before the branch: the first fault in that order is the one reported. */
    private void walkFrom(int entry) {
        int[] path = new int[listing.size()];
        byte[] edgesTried = new byte[listing.size()];
        int depth = 0;
        path[depth++] = entry;
        enter(entry);
        while (depth > 0) {
            int from = path[depth - 1];
            Instruction insn = listing.at(from);
            int edge = edgesTried[from]++;
            boolean names = Instructions.namesSubprogram(insn);
            int to;
            if (edge == 1 && Instructions.isIndirectJump(insn)) {
                depth = queueTargets(from, path, depth);
                continue;
            } else if (edge == 0 && Instructions.fallsThrough(insn)) {
                to = next(from);
                checkEdge(from, to, Instructions.jumps(insn));
                mark(to, names || insn.isCall() ? PRUNE_POINT | JUMP_POINT : 0);
            } else if (edge == 1 && (names || Instructions.jumps(insn))) {
                to = names ? from + insn.imm() + 1 : Instructions.jumpTarget(insn, from);
                checkEdge(from, to, !insn.isCall());
                mark(to, PRUNE_POINT | JUMP_POINT | JUMP_TARGET);
            } else {
                if (edge > 1) {
                    finish(from, insn);
                    depth--;
                }
                continue;
            }
            if (!is(to, DISCOVERED)) {
                // The kernel comes back to the instruction once it is done with this successor.
                listing.lookUps().at(from);
                path[depth++] = to;
                enter(to);
            }
        }
    }

    /** All new targets of an indirect jump are put on the path at once, and none counts as a back edge. Returns its length. */
    private int queueTargets(int from, int[] path, int length) {
        int depth = length;
        mark(from, PRUNE_POINT);
        for (int to : indirectTargets(from)) {
            mark(to, JUMP_POINT | JUMP_TARGET);
            if (!is(to, DISCOVERED)) {
                path[depth++] = to;
                enter(to);
            }
        }
        return depth;
    }

    /** Older kernels take the upper half of a 16-byte load for an instruction, until a path starts there. */
    private int next(int index) {
        return listing.at(index).isWideLoad() && profile.has(WIDE_LOADS_ARE_ONE_NODE) ? index + 2 : index + 1;
    }

    private void checkEdge(int from, int to, boolean isJump) {
        if (to < 0 || to >= listing.size()) {
            throw FlowFault.EDGE_OUT_OF_RANGE.refusal(echo.quote(from, from + ": "), from, to);
        }
        boolean mayLoop = profile.capable(Capability.BPF) && (isJump || profile.has(LOOPS_OF_ANY_EDGE));
        if (is(to, DISCOVERED) && !is(to, EXPLORED) && !mayLoop) {
            String lines = echo.quote(from, from + ": ") + echo.quote(to, to + ": ");
            throw FlowFault.BACK_EDGE.refusal(lines, from, to);
        }
    }

    private void enter(int index) {
        Instruction insn = listing.at(index);
        mark(index, DISCOVERED);
        if (Instructions.namesSubprogram(insn) || (Instructions.jumps(insn) && Instructions.fallsThrough(insn))) {
            mark(index, Instructions.isMayGoto(insn) ? PRUNE_POINT | FORCE_CHECKPOINT : PRUNE_POINT);
        } else if (insn.isCall()) {
            enterCall(index, insn);
            listing.lookUps().at(index);
        }
    }

    private void enterCall(int index, Instruction call) {
        Subprogram subprogram = subprograms.containing(index);
        CallbackKind callback = profile.has(CALLBACKS) ? CallbackKind.of(listing, index) : null;
        if (callback != null && callback.isAsynchronous()) {
            mark(index, PRUNE_POINT);
        } else if (callback != null && profile.has(CALLBACKS_REPEAT)) {
            mark(index, CALLS_CALLBACK | FORCE_CHECKPOINT | PRUNE_POINT | JUMP_POINT);
        }
        Kfunc kfunc = listing.kfunc(index);
        if (kfunc != null) {
            Set<Trait> traits = Kfuncs.traits(kfunc.name(), program).orElse(null);
            if (traits != null) {
                mark(index, traits.contains(Trait.ITERATOR_NEXT) ? PRUNE_POINT | FORCE_CHECKPOINT : 0);
                subprogram.maySleep |= traits.contains(Trait.MAY_SLEEP);
                subprogram.changesPacket |= kfunc.special() == SpecialKfunc.XDP_PULL_DATA;
                subprogram.mayThrow |= kfunc.special() == SpecialKfunc.THROW;
            }
        } else if (Instructions.callsHelper(call)) {
            subprogram.maySleep |= Helpers.find(call.imm(), program)
                    .filter(helper -> helper.is(Trait.MAY_SLEEP))
                    .isPresent();
            subprogram.changesPacket |= Helpers.changesPacket(call.imm(), profile)
                    || (Instructions.calls(call, Helper.DYNPTR_WRITE) && profile.has(DYNPTR_WRITE_IS_CALLEE_EFFECT));
        }
    }

    private void finish(int index, Instruction insn) {
        mark(index, EXPLORED);
        if (Instructions.namesSubprogram(insn)) {
            Subprogram caller = subprograms.containing(index);
            Subprogram callee = subprograms.namedBy(insn, index);
            caller.changesPacket |= callee.changesPacket;
            caller.maySleep |= callee.maySleep;
            caller.mayThrow |= callee.mayThrow;
        }
    }
}
